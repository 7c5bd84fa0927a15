package replace

// loss is what renaming a draft over an old file would lose, apart from the old content.
// Each system has a function copyMetadata(draft, old, info), which gives the draft as much of the old
// file's metadata as it can, and returns the loss that remains.
type loss int

const (
	losesNothing loss = iota
	// losesIdentity means that the owner would change, or that hard links would keep the old content.
	losesIdentity
	// losesMetadata means that the group, an access list or another attribute would change.
	losesMetadata
	// cannotRename means that the file is a mount point, or has no name beside which a draft can be made.
	cannotRename
)
