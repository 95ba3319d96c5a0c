package outfile

import (
	"graphmeter/comm"
	"graphmeter/comm/local"
)

// Write stores a small file from one process alone.
func Write(path string, data []byte) error {
	return alone(path, func(file *File) error {
		if err := file.Put(data); err != nil {
			return err
		}
		return file.Commit()
	})
}

// Probe tells early whether Write will be refused.
func Probe(path string) error { return alone(path, func(*File) error { return nil }) }

func alone(path string, fill func(*File) error) error {
	return local.Run(1, func(c *comm.Comm) error {
		file, err := Create(c, path)
		if err != nil {
			return err
		}
		defer file.Discard()
		return fill(file)
	})
}
