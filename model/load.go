package model

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"mama/model/internal/charset"
	"mama/model/internal/lqnconvert"
	"mama/model/internal/schema"
	"mama/model/internal/yamlfile"
)

// maxFileSize is about ten times the size of a model of 12,000 parts.
const maxFileSize = 32 << 20

// Load reads a model file, in mama's format or one of LQNS's. It fails only when
// the text cannot be read at all: [Model.Resolve] reports every other problem.
func Load(path string) (*Model, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, cause(err))
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, cause(err))
	}
	return data, nil
}

// cause strips the operation and the path from a file error, since the message names its own.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// Parse is [Load] for a file's bytes. The name is used in messages.
func Parse(name string, data []byte) (*Model, error) {
	if len(data) > maxFileSize {
		return nil, schema.Refusal(name, schema.Position{Line: 1, Column: 1}, fmt.Sprintf("the file is past the size limit of %d MB", maxFileSize>>20))
	}
	text, err := charset.Decode(data)
	if undecoded, ok := errors.AsType[*charset.Error](err); ok {
		return nil, schema.Refusal(name, schema.Position{Line: undecoded.Line, Column: 1}, undecoded.Message)
	}
	if strings.TrimSpace(text.Content) == "" {
		return nil, schema.Refusal(name, schema.Position{Line: 1, Column: 1}, yamlfile.EmptyFile)
	}
	if m, isLQNS, err := lqnconvert.Read(name, text.Content); isLQNS {
		return (*Model)(m), err
	}
	m, err := yamlfile.Parse(name, text.Content)
	if err != nil {
		return nil, err
	}
	m.Source().CRLF = text.CRLF
	return (*Model)(m), nil
}
