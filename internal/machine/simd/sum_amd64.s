#include "go_asm.h"
#include "textflag.h"
#include "lanes_amd64.h"

// These macros add up the values at AX that the CX indexes at SI pick.

#define SUM_ONES(loop, done) \
loop:                         \
	TESTQ  CX, CX             \
	JLE    done               \
	MOVL   (SI), DX           \
	VADDSD (AX)(DX*8), X0, X0 \
	ADDQ   $4, SI             \
	DECQ   CX                 \
	JMP    loop

#define FOLD \
	VADDPD       Y1, Y0, Y0 \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD       X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	VADDSD       X1, X0, X0

#define SUM_SIXTEENS(loop) \
loop:                                \
	LANES(CX, K1)                    \
	PREFETCHT0    AHEAD(SI)          \
	VMOVDQU32.Z   (SI), K1, Z2       \
	KSHIFTRW      $8, K1, K2         \
	VEXTRACTI64X4 $1, Z2, Y3         \
	VPXOR         X4, X4, X4         \
	VPXOR         X5, X5, X5         \
	VGATHERDPD    (AX)(Y2*8), K1, Z4 \
	VGATHERDPD    (AX)(Y3*8), K2, Z5 \
	VADDPD        Z4, Z0, Z0         \
	VADDPD        Z5, Z1, Z1         \
	ADDQ          $64, SI            \
	SUBQ          $16, CX            \
	JGT           loop               \
	VADDPD        Z1, Z0, Z0         \
	VEXTRACTF64X4 $1, Z0, Y1

#define ADD_PAIR(at, into) \
	MOVL    at(SI), DX           \
	MOVL    (at+4)(SI), R12      \
	VMOVSD  (AX)(DX*8), X4       \
	VMOVHPD (AX)(R12*8), X4, X4  \
	VADDPD  X4, into, into

// Single loads beat AVX2's gathers here.
#define SUM_EIGHTS(loop) \
loop:                    \
	PREFETCHT0 AHEAD(SI) \
	ADD_PAIR(0, X0)      \
	ADD_PAIR(8, X1)      \
	ADD_PAIR(16, X0)     \
	ADD_PAIR(24, X1)     \
	ADDQ       $32, SI   \
	SUBQ       $8, CX    \
	CMPQ       CX, $8    \
	JGE        loop

// SUM leaves the result in X0.
#define SUM \
	VPXOR X0, X0, X0         \
	CMPQ  CX, $SHORT         \
	JLT   ones               \
	VPXOR X1, X1, X1         \
	CMPB  ·useAVX512(SB), $0 \
	JEQ   eights             \
	SUM_SIXTEENS(sixteens)   \
	JMP   fold               \
	SUM_EIGHTS(eights)       \
fold:                        \
	FOLD                     \
	SUM_ONES(ones, summed)   \
summed:

// func GatherSum(values []float64, indexes []uint32) float64
TEXT ·GatherSum(SB), NOSPLIT, $0-56
	CMPB   ·useAVX2(SB), $0
	JEQ    twin
	MOVQ   values_base+0(FP), AX
	MOVQ   indexes_base+24(FP), SI
	MOVQ   indexes_len+32(FP), CX
	SUM
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

twin:
	JMP ·gatherSum(SB)

// func SumRows(sums, values []float64, indexes []uint32, starts, ends []uint64)
TEXT ·SumRows(SB), NOSPLIT, $0-120
	CMPB ·useAVX2(SB), $0
	JEQ  twin
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), R11
	MOVQ values_base+24(FP), AX
	MOVQ indexes_base+48(FP), R8
	MOVQ starts_base+72(FP), R9
	MOVQ ends_base+96(FP), R10
	XORL BX, BX
	JMP  next

row:
	// The rows may have gaps, so ask for the start of the eighth from here.
	LEAQ       8(BX), DX
	CMPQ       DX, R11
	CMOVQGE    BX, DX
	MOVQ       (R9)(DX*8), DX
	PREFETCHT0 (R8)(DX*4)
	PREFETCHT0 64(R8)(DX*4)

	MOVQ (R9)(BX*8), SI
	MOVQ (R10)(BX*8), CX
	SUBQ SI, CX
	LEAQ (R8)(SI*4), SI
	SUM
	VMOVSD X0, (DI)(BX*8)
	INCQ   BX

next:
	CMPQ BX, R11
	JLT  row
	VZEROUPPER
	RET

twin:
	JMP ·sumRows(SB)

#define ADD_UNLESS_DONE(count) \
	CMPQ  CX, $count      \
	JEQ   store           \
	MOVL  (4*count)(SI), DX \
	ADDSD (AX)(DX*8), X0

// func SumEvenRows(sums, values []float64, indexes []uint32, length int)
TEXT ·SumEvenRows(SB), NOSPLIT, $0-80
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), BX
	MOVQ values_base+24(FP), AX
	MOVQ indexes_base+48(FP), SI
	MOVQ length+72(FP), CX
	LEAQ (DI)(BX*8), DI
	NEGQ BX
	JEQ  done

row:
	MOVL  (SI), DX
	MOVSD (AX)(DX*8), X0
	ADD_UNLESS_DONE(1)
	ADD_UNLESS_DONE(2)
	ADD_UNLESS_DONE(3)
	ADD_UNLESS_DONE(4)
	ADD_UNLESS_DONE(5)
	ADD_UNLESS_DONE(6)

store:
	MOVSD X0, (DI)(BX*8)
	LEAQ  (SI)(CX*4), SI
	INCQ  BX
	JNE   row

done:
	RET

#define ADD_ARC(from) \
	MOVL  from, DX              \
	MOVL  DX, BX                \
	ANDL  $((1<<const_ColumnBits)-1), DX \
	SHRL  $const_ColumnBits, BX \
	MOVSD (AX)(DX*8), X0        \
	ADDSD (DI)(BX*8), X0        \
	MOVSD X0, (DI)(BX*8)

// func SumTile(sums, values []float64, arcs []uint32)
TEXT ·SumTile(SB), NOSPLIT, $0-72
	MOVQ sums_base+0(FP), DI
	MOVQ values_base+24(FP), AX
	MOVQ arcs_base+48(FP), SI
	MOVQ arcs_len+56(FP), R8
	MOVQ R8, CX
	ANDQ $~3, CX              // the bytes in a quarter
	LEAQ (SI)(CX*1), R9
	LEAQ (CX)(CX*2), R10
	JMP  next

four:
	ADD_ARC((SI))
	ADD_ARC((SI)(CX*1))
	ADD_ARC((SI)(CX*2))
	ADD_ARC((SI)(R10*1))
	ADDQ $4, SI

next:
	CMPQ SI, R9
	JLO  four
	ANDQ $3, R8
	JEQ  done

rest:
	ADD_ARC((SI)(R10*1))
	ADDQ $4, SI
	DECQ R8
	JNE  rest

done:
	RET
