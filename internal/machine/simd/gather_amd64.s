#include "textflag.h"
#include "lanes_amd64.h"

// func Gather(into, values, indexes []uint32)
TEXT ·Gather(SB), NOSPLIT, $0-72
	MOVQ into_base+0(FP), DI
	MOVQ values_base+24(FP), AX
	MOVQ indexes_base+48(FP), SI
	MOVQ indexes_len+56(FP), CX
	WIDE_OR_NARROWER

wide:
	LANES(CX, K1)
	PREFETCHT0  AHEAD(SI)
	VMOVDQU32.Z (SI), K1, Z0
	KMOVW       K1, K2
	VPXOR       X1, X1, X1
	VPGATHERDD  (AX)(Z0*4), K2, Z1
	VMOVDQU32   Z1, K1, (DI)
	ADDQ        $64, DI
	NEXT_SIXTEEN(wide)

done:
	VZEROUPPER
	RET

narrower:
	NARROWER

eight:
	EIGHT_OR_REST
	PREFETCHT0 AHEAD(SI)
	VMOVDQU    (SI), Y0
	VPCMPEQD   Y2, Y2, Y2
	VPXOR      X1, X1, X1
	VPGATHERDD Y2, (AX)(Y0*4), Y1
	VMOVDQU    Y1, (DI)
	ADDQ       $32, DI
	NEXT_EIGHT

rest:
	DECQ CX
	JLT  done
	MOVL (SI)(CX*4), DX
	MOVL (AX)(DX*4), DX
	MOVL DX, (DI)(CX*4)
	JMP  rest

twin:
	JMP ·gather(SB)

// func CountEqual(list []uint32, value uint32) int
TEXT ·CountEqual(SB), NOSPLIT, $0-40
	MOVQ         list_base+0(FP), SI
	MOVQ         list_len+8(FP), CX
	MOVL         value+24(FP), AX
	XORL         BX, BX
	WIDE_OR_NARROWER
	VPBROADCASTD AX, Z0

wide:
	LANES(CX, K1)
	VPCMPEQD (SI), Z0, K1, K2
	KMOVW    K2, DX
	POPCNTL  DX, DX
	ADDQ     DX, BX
	NEXT_SIXTEEN(wide)

done:
	MOVQ BX, ret+32(FP)
	VZEROUPPER
	RET

narrower:
	NARROWER
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0

eight:
	EIGHT_OR_REST
	VPCMPEQD  (SI), Y0, Y1
	VMOVMSKPS Y1, DX
	POPCNTL   DX, DX
	ADDQ      DX, BX
	NEXT_EIGHT

rest:
	DECQ  CX
	JLT   done
	XORL  DX, DX
	CMPL  AX, (SI)(CX*4)
	SETEQ DX
	ADDQ  DX, BX
	JMP   rest

twin:
	JMP ·countEqual(SB)

// func Ascends(list []uint32) bool
TEXT ·Ascends(SB), NOSPLIT, $0-25
	MOVQ  list_base+0(FP), SI
	MOVQ  list_len+8(FP), CX
	DECQ  CX
	JLE   twin
	WIDE_OR_NARROWER
	KXORW K3, K3, K3

wide:
	LANES(CX, K1)
	VMOVDQU32.Z (SI), K1, Z0
	VMOVDQU32.Z 4(SI), K1, Z1
	VPCMPUD     $5, Z1, Z0, K1, K2 // not less
	KORW        K2, K3, K3
	NEXT_SIXTEEN(wide)
	KORTESTW    K3, K3

done:
	SETEQ ret+24(FP)
	VZEROUPPER
	RET

narrower:
	NARROWER
	SUBQ  $8, CX
	JLT   twin
	VPXOR X3, X3, X3

	// From the end backwards, so that the last turn may overlap the one before.
eight:
	VMOVDQU  (SI)(CX*4), Y0
	VPMAXUD  4(SI)(CX*4), Y0, Y1
	VPCMPEQD Y0, Y1, Y1          // not less
	VPOR     Y1, Y3, Y3
	TESTQ    CX, CX
	JEQ      test
	SUBQ     $8, CX
	JGE      eight
	XORL     CX, CX
	JMP      eight

test:
	VPTEST Y3, Y3
	JMP    done

twin:
	JMP ·ascends(SB)

// func Prefetch(list []uint32)
TEXT ·Prefetch(SB), NOSPLIT, $0-24
	MOVQ       list_base+0(FP), AX
	MOVQ       list_len+8(FP), CX
	LEAQ       -1(AX)(CX*4), CX

	// Four lines, but none past the end. The hardware takes over from there.
	PREFETCHT0 (AX)
	LEAQ       64(AX), DX
	CMPQ       DX, CX
	CMOVQHI    CX, DX
	PREFETCHT0 (DX)
	LEAQ       128(AX), DX
	CMPQ       DX, CX
	CMOVQHI    CX, DX
	PREFETCHT0 (DX)
	LEAQ       192(AX), DX
	CMPQ       DX, CX
	CMOVQHI    CX, DX
	PREFETCHT0 (DX)
	RET

// func PrefetchRows(offsets []uint64, arcs []uint32, vertices []uint32)
TEXT ·PrefetchRows(SB), NOSPLIT, $0-72
	MOVQ offsets_base+0(FP), AX
	MOVQ arcs_base+24(FP), DI
	MOVQ vertices_base+48(FP), SI
	MOVQ vertices_len+56(FP), CX
	LEAQ (SI)(CX*4), SI
	NEGQ CX
	JEQ  done
	MOVQ CX, BX

offset:
	MOVL       (SI)(BX*4), DX
	PREFETCHT0 (AX)(DX*8)
	INCQ       BX
	JNE        offset

row:
	MOVL       (SI)(CX*4), DX
	MOVQ       (AX)(DX*8), DX
	PREFETCHT0 (DI)(DX*4)
	INCQ       CX
	JNE        row

done:
	RET
