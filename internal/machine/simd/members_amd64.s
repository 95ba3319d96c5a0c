#include "textflag.h"
#include "lanes_amd64.h"

// PROBE loads the candidates at SI into Z1, under the mask K1, and leaves the bit
// that each has in the set at AX at the bottom of its lane of Z3.
#define PROBE \
	VMOVDQU32.Z (SI), K1, Z1       \
	VPSRLD      $5, Z1, Z2         \
	KMOVW       K1, K2             \
	VPXOR       X3, X3, X3         \
	VPGATHERDD  (AX)(Z2*4), K2, Z3 \
	VPRORVD     Z1, Z3, Z3

// PROBE_EIGHT loads eight candidates at SI into Y1, and leaves in DX the bits that
// they have in the set at AX. Y0 must hold 31 in each lane.
#define PROBE_EIGHT \
	VMOVDQU    (SI), Y1           \
	VPSRLD     $5, Y1, Y2         \
	VPCMPEQD   Y4, Y4, Y4         \
	VPXOR      X3, X3, X3         \
	VPGATHERDD Y4, (AX)(Y2*4), Y3 \
	VPANDN     Y0, Y1, Y2         \
	VPSLLVD    Y2, Y3, Y3         \
	VMOVMSKPS  Y3, DX

// PROBE_ONE loads the candidate at SI into R10, and its bit into the carry flag.
#define PROBE_ONE \
	MOVL (SI), R10      \
	MOVL R10, DX        \
	SHRL $5, DX         \
	MOVL (AX)(DX*4), DX \
	BTL  R10, DX

#define BEGIN_EIGHTS \
	NARROWER            \
	VPCMPEQD Y0, Y0, Y0 \
	VPSRLD   $27, Y0, Y0

// func CountMembers(set []uint64, candidates []uint32) int
TEXT ·CountMembers(SB), NOSPLIT, $0-56
	MOVQ set_base+0(FP), AX
	MOVQ candidates_base+24(FP), SI
	MOVQ candidates_len+32(FP), CX
	XORL BX, BX
	WIDE_OR_NARROWER
	MOVL $1, DX
	VPBROADCASTD DX, Z0

wide:
	LANES(CX, K1)
	PROBE
	VPTESTMD Z0, Z3, K3
	KMOVW    K3, DX
	POPCNTL  DX, DX
	ADDQ     DX, BX
	NEXT_SIXTEEN(wide)

done:
	MOVQ BX, ret+48(FP)
	VZEROUPPER
	RET

narrower:
	BEGIN_EIGHTS

eight:
	EIGHT_OR_REST
	PROBE_EIGHT
	POPCNTL DX, DX
	ADDQ    DX, BX
	NEXT_EIGHT

rest:
	DECQ CX
	JLT  done
	PROBE_ONE
	ADCQ $0, BX
	ADDQ $4, SI
	JMP  rest

twin:
	JMP ·countMembers(SB)

// func AnyMember(set []uint64, candidates []uint32) bool
TEXT ·AnyMember(SB), NOSPLIT, $0-49
	MOVQ         set_base+0(FP), AX
	MOVQ         candidates_base+24(FP), SI
	MOVQ         candidates_len+32(FP), CX
	WIDE_OR_NARROWER
	MOVL         $1, DX
	VPBROADCASTD DX, Z0

wide:
	LANES(CX, K1)
	PROBE
	VPTESTMD Z0, Z3, K3
	KORTESTW K3, K3
	JNE      found
	NEXT_SIXTEEN(wide)

none:
	MOVB $0, ret+48(FP)
	VZEROUPPER
	RET

found:
	MOVB $1, ret+48(FP)
	VZEROUPPER
	RET

narrower:
	BEGIN_EIGHTS

eight:
	EIGHT_OR_REST
	PROBE_EIGHT
	TESTL DX, DX
	JNE   found
	NEXT_EIGHT

rest:
	DECQ CX
	JLT  none
	PROBE_ONE
	JCS  found
	ADDQ $4, SI
	JMP  rest

twin:
	JMP ·anyMember(SB)

// func Filter(into []uint32, set []uint64, candidates []uint32, bit uint32) int
TEXT ·Filter(SB), NOSPLIT, $0-88
	MOVQ         into_base+0(FP), DI
	MOVQ         set_base+24(FP), AX
	MOVQ         candidates_base+48(FP), SI
	MOVQ         candidates_len+56(FP), CX
	MOVL         bit+72(FP), R8
	XORL         BX, BX
	WIDE_OR_NARROWER
	VPBROADCASTD R8, Z4
	MOVL         $1, DX
	VPBROADCASTD DX, Z0

wide:
	LANES(CX, K1)
	PROBE
	VPXORD    Z4, Z3, Z3
	VPTESTNMD Z0, Z3, K1, K3

	// Compressing straight to memory is slow on AMD's processors.
	VPCOMPRESSD Z1, K3, Z1
	VMOVDQU32   Z1, K1, (DI)(BX*4)
	KMOVW       K3, DX
	POPCNTL     DX, DX
	ADDQ        DX, BX
	NEXT_SIXTEEN(wide)

done:
	MOVQ BX, ret+80(FP)
	VZEROUPPER
	RET

narrower:
	BEGIN_EIGHTS
	LEAQ    ·bitPlaces(SB), R9
	DECL    R8
	MOVBLZX R8, R8 // eight ones, if the bits must be turned over

eight:
	EIGHT_OR_REST
	PROBE_EIGHT
	XORL    R8, DX
	PLACES(Y2)
	VPERMD  Y1, Y2, Y1
	VMOVDQU Y1, (DI)(BX*4)
	POPCNTL DX, DX
	ADDQ    DX, BX
	NEXT_EIGHT

rest:
	DECQ  CX
	JLT   done
	PROBE_ONE
	SETCS DX
	XORL  R8, DX
	ANDL  $1, DX
	MOVL  R10, (DI)(BX*4)
	ADDQ  DX, BX
	ADDQ  $4, SI
	JMP   rest

twin:
	JMP ·filter(SB)

// func CountJoined(rows []uint64, stride int, set []uint64) int
TEXT ·CountJoined(SB), NOSPLIT, $0-64
	NARROWER
	MOVQ rows_base+0(FP), DI
	MOVQ stride+24(FP), R8
	MOVQ set_base+32(FP), SI
	MOVQ set_len+40(FP), R9
	SHLQ $3, R8
	XORL AX, AX

word:
	DECQ  R9
	JLT   done
	MOVQ  (SI)(R9*8), R10
	TESTQ R10, R10
	JEQ   word
	MOVQ  R9, R11
	SHLQ  $6, R11
	IMULQ R8, R11
	ADDQ  DI, R11

member:
	TZCNTQ R10, BX
	IMULQ  R8, BX
	ADDQ   R11, BX
	MOVQ   R9, CX

common:
	MOVQ    (BX)(CX*8), DX
	ANDQ    (SI)(CX*8), DX
	POPCNTQ DX, DX
	ADDQ    DX, AX
	DECQ    CX
	JGE     common
	BLSRQ   R10, R10
	JNE     member
	JMP     word

done:
	MOVQ AX, ret+56(FP)
	RET

twin:
	JMP ·countJoined(SB)
