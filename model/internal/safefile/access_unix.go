//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"syscall"
)

func hasOtherNames(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Sys().(*syscall.Stat_t).Nlink > 1
}

// copyAccess gives a new file the owner, group, permissions and access list of an old one.
func copyAccess(from, to string, old fs.FileInfo) error {
	now, err := os.Stat(to)
	if err != nil {
		return err
	}
	was := old.Sys().(*syscall.Stat_t)
	is := now.Sys().(*syscall.Stat_t)
	if was.Uid != is.Uid || was.Gid != is.Gid {
		if err := os.Chown(to, int(was.Uid), int(was.Gid)); err != nil {
			return err
		}
	}
	if old.Mode() != now.Mode() {
		if err := os.Chmod(to, old.Mode()); err != nil {
			return err
		}
	}
	return copyAttributes(from, to)
}
