// Package pagefiles writes an export that may run to several files, and clears away the pages of a longer one before it.
package pagefiles

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"slices"

	"mama/model"
	"mama/render/report"
)

// Write gives the first file the path, and the others the names of [report.FileName]. Its
// remarks name every other file that it wrote, removed or found in the way.
func Write(path string, files [][]byte) (remarks []string, err error) {
	for i := 1; i < len(files); i++ {
		if name := report.FileName(path, i); exists(name) && !isOurs(name) {
			return nil, fmt.Errorf("the report would go on in %s, which is not a page of mama's; move it, or choose another name", name)
		}
	}
	for i, data := range files {
		name := report.FileName(path, i)
		if err := model.WriteFile(name, data); err != nil {
			return remarks, err
		}
		if i > 0 {
			remarks = append(remarks, "The report goes on in "+name)
		}
	}
	for _, name := range laterPages(path, len(files)) {
		if isOurs(name) && os.Remove(name) == nil {
			remarks = append(remarks, "Removed "+name+", a page of an earlier report")
		} else {
			remarks = append(remarks, name+" is no part of this report, and was left as it is")
		}
	}
	return remarks, nil
}

// laterPages lists the files that are named like pages after the given count.
func laterPages(path string, count int) []string {
	const longestGap = 20 // pages that someone has deleted
	var names []string
	for i, missing := count, 0; missing < longestGap; i++ {
		if name := report.FileName(path, i); exists(name) {
			names = append(names, name)
			missing = 0
		} else {
			missing++
		}
	}
	return names
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// isOurs reports whether a file is a PNG with just the chunks that mama writes, which an image editor would not keep.
func isOurs(path string) bool {
	const signature, frame = "\x89PNG\r\n\x1a\n", 12 // a chunk's length, kind and checksum
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, _ := os.ReadFile(path)
	data, isPNG := bytes.CutPrefix(data, []byte(signature))
	var kinds []string
	for isPNG && len(data) >= frame {
		kinds = append(kinds, string(data[4:8]))
		data = data[min(frame+int(binary.BigEndian.Uint32(data)), len(data)):]
	}
	return slices.Equal(kinds, []string{"IHDR", "pHYs", "IDAT", "IEND"})
}
