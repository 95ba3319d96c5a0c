package job

import "graphmeter/internal/outfile"

// An optionalFile is one that rank 0 fills, if the user asked for it.
type optionalFile struct {
	j    Job
	file *outfile.File
}

func (j Job) createOptional(path string) (o optionalFile, err error) {
	if o.j = j; path != "" {
		o.file, err = outfile.Create(j.Comm, path)
	}
	return o, err
}

func (o optionalFile) discard() {
	if o.file != nil {
		o.file.Discard()
	}
}

func (o optionalFile) commit() error {
	if o.file == nil {
		return nil
	}
	return o.file.Commit()
}

func (o optionalFile) write(render func() ([]byte, error)) (err error) {
	if o.file == nil {
		return nil
	}
	var data []byte
	if o.j.Rank() == 0 {
		data, err = render()
	}
	if err = o.j.Agree(err); err != nil {
		return err
	}
	if err := o.file.Put(data); err != nil {
		return err
	}
	return o.file.Commit()
}
