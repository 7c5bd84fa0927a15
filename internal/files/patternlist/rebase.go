package patternlist

import "fmt"

// rebaseBanner matches the line with which the files of REBASE, the restriction enzyme database, start. It
// has the version and the file's own name, as in "REBASE version 404 withrefm.404". After a '#' the line may
// be a comment above a plain table, as it is in emboss_e, so there only emboss_r and emboss_s match.
var rebaseBanner = lazily(`(?m)^(?:CC)?[ \t]*REBASE version \d+[ \t]+(\w+)\.\d+|` +
	`^#[ \t]*REBASE version \d+[ \t]+(emboss_[rs])\.\d+`)

// refuseREBASE returns an error that names the format, if text is in one of REBASE's dozens of formats that
// are not tables.
func refuseREBASE(text []byte) error {
	const bannerWithin = 1024 // bytes from the start of the file
	if parts := rebaseBanner().FindSubmatch(text[:min(len(text), bannerWithin)]); parts != nil {
		return fmt.Errorf("this is REBASE's %s%s format, which is not read: "+
			"give its emboss_e file, or a table of name and site", parts[1], parts[2])
	}
	return nil
}
