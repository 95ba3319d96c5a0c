package payload

import "encoding/binary"

// AppendRecord appends some bytes behind a number and their length.
func AppendRecord(records []byte, key uint32, data []byte) []byte {
	return append(binary.AppendUvarint(binary.AppendUvarint(records, uint64(key)), uint64(len(data))), data...)
}

// CutRecord takes the first of some records.
func CutRecord(records []byte) (key uint32, data, rest []byte) {
	number, n := binary.Uvarint(records)
	length, m := binary.Uvarint(records[n:])
	return uint32(number), records[n+m:][:length], records[n+m+int(length):]
}
