// Package safefile replaces the contents of a file, and nothing else about it.
package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Write writes a temporary file beside the old one, syncs that and renames it.
// Where a new file could not be just like the old, it overwrites the old one instead.
func Write(path string, data []byte) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() { // renaming over a device or a pipe would destroy it
		return os.WriteFile(path, data, 0)
	}
	changing.RLock()
	defer changing.RUnlock()
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return createFile(followLinks(path), data)
	case err != nil:
		return err
	case isReadOnly(info):
		return errReadOnly
	}
	path = followLinks(path)
	// Renaming needs only the folder's permission, so ask for the file's.
	old, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	linked := hasOtherNames(old)
	_ = old.Close()

	temporary, err := writeBeside(path, data, 0o600)
	if errors.Is(err, fs.ErrPermission) {
		return overwrite(path, data)
	} else if err != nil {
		return err
	}
	if !linked && copyAccess(path, temporary, info) == nil && rename(temporary, path) == nil {
		return nil
	}
	defer os.Remove(temporary) // until then it is a whole copy, should the machine stop
	return overwrite(path, data)
}

var errReadOnly = errors.New("the file is read-only")

func isReadOnly(info fs.FileInfo) bool { return info.Mode().Perm()&0o222 == 0 }

// Check says why [Write] would fail, as far as that can be known without changing the file.
func Check(path string) error {
	changing.RLock()
	defer changing.RUnlock()
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		temporary, err := writeBeside(followLinks(path), nil, 0o600)
		if err != nil {
			return err
		}
		return os.Remove(temporary)
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder; name a file in it")
	case !info.Mode().IsRegular(): // opening a pipe would wait for its reader
		return nil
	case isReadOnly(info):
		return errReadOnly
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// changing is held, shared, while a file is half made.
var changing sync.RWMutex

// Finish waits for the writes under way, and holds back any more for good. The program may then end.
func Finish() { changing.Lock() }

// followLinks gives the file that a path leads to, even if that does not exist yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			path = filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Dir(path) + string(filepath.Separator) + target
		}
		path = target
	}
	return path
}

func createFile(path string, data []byte) error {
	temporary, err := writeBeside(path, data, 0o666)
	if err != nil {
		return err
	}
	if err := rename(temporary, path); err != nil {
		_ = os.Remove(temporary)
		return err
	}
	return nil
}

// writeBeside writes and syncs a temporary file in the folder of path, and gives its name.
func writeBeside(path string, data []byte, mode fs.FileMode) (string, error) {
	temporary := filepath.Join(filepath.Dir(path), ".mama-"+rand.Text()[:8]+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
	} else if err != nil {
		return "", err
	}
	if err := fill(file, data); err != nil {
		_ = os.Remove(temporary)
		return "", err
	}
	return temporary, nil
}

// fill makes data the whole of a file, and closes it.
func fill(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if err == nil {
		err = file.Truncate(int64(len(data)))
	}
	return errors.Join(err, file.Sync(), file.Close())
}

func rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(to)); err == nil {
		_ = folder.Sync() // makes the rename last; not every system can
		_ = folder.Close()
	}
	return nil
}

// overwrite writes into the file itself. It does not empty the file first, so
// that even a full disk has the room to put the old contents back.
func overwrite(path string, data []byte) error {
	write := func(data []byte) error {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return fill(file, data)
	}
	old, unread := os.ReadFile(path)
	err := write(data)
	if err != nil && unread == nil {
		_ = write(old)
	}
	return err
}
