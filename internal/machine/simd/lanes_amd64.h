// An AVX-512 loop takes 16 elements a turn under a mask, so it has no tail whose
// length a branch would have to guess.

// WIDE_OR_NARROWER begins the AVX-512 form of a loop.
#define WIDE_OR_NARROWER CMPB ·useAVX512(SB), $0; JEQ narrower

// LANES sets mask to the first min(left, 16) lanes. It uses R14 and R15.
#define LANES(left, mask) \
	MOVQ    $16, R14       \
	CMPQ    left, R14      \
	CMOVQLT left, R14      \
	MOVL    $0xffff, R15   \
	BZHIL   R14, R15, R15  \
	KMOVW   R15, mask

// NEXT_SIXTEEN moves SI on, and repeats the loop while CX has elements left.
#define NEXT_SIXTEEN(loop) ADDQ $64, SI; SUBQ $16, CX; JGT loop

// Rows mostly lie end to end, so this far ahead are those that come next.
#define AHEAD 1024

// Fewer elements than this do not repay the start of a gather.
#define SHORT 8

// An AVX2 loop takes 8 elements a turn, and the rest one by one.

// NARROWER begins the AVX2 form of a loop.
#define NARROWER CMPB ·useAVX2(SB), $0; JEQ twin

// EIGHT_OR_REST and NEXT_EIGHT begin and end a turn.
#define EIGHT_OR_REST CMPQ CX, $8; JLT rest
#define NEXT_EIGHT ADDQ $32, SI; SUBQ $8, CX; JMP eight

// PLACES loads into a register the places of the bits that are set in DX, which has
// eight. R9 must hold the address of the table.
#define PLACES(into) VPMOVZXBD (R9)(DX*8), into
