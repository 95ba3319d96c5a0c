package formats

// WithBlockSize has a file cut into blocks of that many bytes.
func (o Options) WithBlockSize(bytes int) Options {
	o.blockSize = bytes
	return o
}
