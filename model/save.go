package model

import (
	"fmt"

	"mama/model/internal/safefile"
)

// WriteFile saves a file as a careful editor does. It follows symbolic links,
// refuses a file that the user may not write, and keeps the file's owner, group,
// permissions and hard links. If it fails, the old contents stay.
func WriteFile(path string, data []byte) error { return cannotWrite(path, safefile.Write(path, data)) }

// CheckWritable says why [WriteFile] would fail, so that no long work is done for nothing.
func CheckWritable(path string) error { return cannotWrite(path, safefile.Check(path)) }

// FinishWriting waits until no file is half written. No later write is made, so the program must then end.
func FinishWriting() { safefile.Finish() }

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, cause(err))
}
