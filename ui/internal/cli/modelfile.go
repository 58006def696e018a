package cli

import (
	"bytes"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"mama/model"
)

// modelFile is the flag -o of a command that writes a model, with the --force that goes with it.
type modelFile struct {
	path  string
	force bool
}

func addModelFile(cmd *cobra.Command, usage string, extensions ...string) *modelFile {
	f := new(modelFile)
	addOutput(cmd, &f.path, usage, extensions...)
	cmd.Flags().BoolVar(&f.force, "force", false, "replace a file that holds something else")
	return f
}

// refuseOther fails if writing would lose something: a file that is not empty, and of which isSame is false.
// Before the work, isSame can say only whether the file might be the result.
func (f *modelFile) refuseOther(isSame func(old []byte) bool) error {
	info, err := os.Stat(f.path)
	holdsSomething := err == nil && info.Mode().IsRegular() && info.Size() > 0
	if f.force || !holdsSomething {
		return nil
	}
	if old, err := os.ReadFile(f.path); err == nil && isSame(old) {
		return nil
	}
	return fmt.Errorf("%s exists and holds something else; choose another name, or add --force", f.path)
}

func (f *modelFile) write(text []byte) error {
	if err := f.refuseOther(func(old []byte) bool { return bytes.Equal(old, text) }); err != nil {
		return err
	}
	return model.WriteFile(f.path, text)
}
