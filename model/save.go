package model

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces a file in one step: it writes a temporary file beside it,
// syncs that and renames it. Whatever goes wrong, the old file stays whole.
// A symbolic link is followed, and the old file's permissions are kept.
func WriteFile(path string, data []byte) error {
	if err := replaceFile(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	return nil
}

func replaceFile(path string, data []byte) error {
	if linked, err := filepath.EvalSymlinks(path); err == nil {
		path = linked
	}
	old, err := os.Stat(path)
	switch {
	case err != nil:
		old = nil
	case !old.Mode().IsRegular(): // renaming over a device or a pipe would destroy it
		return os.WriteFile(path, data, 0)
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	folder := filepath.Dir(path)
	temporary := filepath.Join(folder, ".mama-"+rand.Text()[:8]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the folder %s does not exist", folder)
	} else if err != nil {
		return err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return err
	}
	if dir, err := os.Open(folder); err == nil {
		_ = dir.Sync() // makes the rename last; not every system can
		_ = dir.Close()
	}
	return nil
}
