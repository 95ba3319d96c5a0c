package comm

// A Scheme decides how an algorithm's data travels.
type Scheme string

// The schemes.
const (
	// Ring passes every rank's block to all ranks.
	Ring Scheme = "ring"
	// MasterWorker sends the blocks to rank 0, which sends the whole to all.
	MasterWorker Scheme = "mw"
	// EdgeProportional sends each rank only what it needs.
	EdgeProportional Scheme = "epc"
	// TwoHop sends the same along a row of a grid of the ranks, and then along a column. A rank
	// has about 2√N partners, and most data travels twice.
	TwoHop Scheme = "twohop"
)

// Schemes returns all schemes.
func Schemes() []Scheme { return []Scheme{Ring, MasterWorker, EdgeProportional, TwoHop} }

// A Form decides who schedules a scheme's messages.
type Form string

// The forms.
const (
	// Library leaves it to the transport's collectives.
	Library Form = "library"
	// Explicit uses the point-to-point schedules that the models describe.
	Explicit Form = "explicit"
)

// Forms returns both forms.
func Forms() []Form { return []Form{Library, Explicit} }

// A Route is a way to move payload. The zero Route is [EdgeProportional] in
// the [Library] form.
type Route struct {
	Scheme Scheme
	Form   Form
	// DedicatedMaster promises that rank 0 neither sends nor needs payload.
	// It then stays out of the ring.
	DedicatedMaster bool
}
