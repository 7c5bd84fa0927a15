package replace

// loss is what renaming a temporary file over an old file would lose, apart from the old content. The values
// are in order of severity.
//
// Each system has a function copyMetadata(draft, old, info). It gives the temporary file as much of the old
// file's metadata as it can, and returns the loss that remains.
type loss int

const (
	losesNothing loss = iota
	// losesIdentity means that the owner would change, or that hard links would keep the old content.
	losesIdentity
	// losesMetadata means that the group, an access list or another attribute would change.
	losesMetadata
	// cannotRename means that the old file is a mount point, or has no name beside which a temporary file can
	// be made.
	cannotRename
)
