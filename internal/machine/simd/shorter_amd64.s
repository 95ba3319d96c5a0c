#include "textflag.h"
#include "lanes_amd64.h"

DATA firstPlaces<>+0(SB)/8, $0x0706050403020100
DATA firstPlaces<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL firstPlaces<>(SB), RODATA|NOPTR, $16

// Single loads beat AVX2's gathers here.
#define LOAD_PAIR(offset, into) \
	MOVL    (offset)(SI)(R10*4), R12   \
	MOVL    (offset+4)(SI)(R10*4), R13 \
	VMOVSD  (AX)(R12*8), into          \
	VMOVHPD (AX)(R13*8), into, into

// SHORTER_FOUR sets a bit for each of four arcs that is shorter, from that many
// bytes past the place in R10.
#define SHORTER_FOUR(offset, bits) \
	LOAD_PAIR(offset, X4)            \
	LOAD_PAIR(offset+8, X3)          \
	VINSERTF128 $1, X3, Y4, Y4       \
	VCVTPS2PD  offset(R8)(R10*4), Y5 \
	VADDPD     Y0, Y5, Y5            \
	VCMPPD     $1, Y4, Y5, Y5        \
	VMOVMSKPD  Y5, bits

// func Shorter(into []uint32, distances []uint64, targets []uint32, weights []float32, from float64) int
TEXT ·Shorter(SB), NOSPLIT, $0-112
	MOVQ         into_base+0(FP), DI
	MOVQ         distances_base+24(FP), AX
	MOVQ         targets_base+48(FP), SI
	MOVQ         targets_len+56(FP), CX
	MOVQ         weights_base+72(FP), R8
	XORL         BX, BX
	WIDE_OR_NARROWER
	VBROADCASTSD from+96(FP), Z0
	VPMOVZXBD    firstPlaces<>(SB), Z8
	MOVL         $16, DX
	VPBROADCASTD DX, Z9

wide:
	LANES(CX, K1)
	VMOVDQU32.Z   (SI), K1, Z2
	VMOVDQU32.Z   (R8), K1, Z6
	KMOVW         K1, K2
	KSHIFTRW      $8, K1, K3
	VEXTRACTI64X4 $1, Z2, Y3
	VEXTRACTI64X4 $1, Z6, Y7
	VPXOR         X4, X4, X4
	VPXOR         X5, X5, X5
	VGATHERDPD    (AX)(Y2*8), K2, Z4
	VGATHERDPD    (AX)(Y3*8), K3, Z5
	VCVTPS2PD     Y6, Z6
	VCVTPS2PD     Y7, Z7
	VADDPD        Z0, Z6, Z6
	VADDPD        Z0, Z7, Z7

	// Less than. Lanes past the end hold a distance of 0, which nothing beats.
	VCMPPD      $1, Z4, Z6, K2
	VCMPPD      $1, Z5, Z7, K3
	KUNPCKBW    K2, K3, K3
	VPCOMPRESSD Z8, K3, Z1
	VMOVDQU32   Z1, K1, (DI)(BX*4)
	KMOVW       K3, DX
	POPCNTL     DX, DX
	ADDQ        DX, BX
	VPADDD      Z9, Z8, Z8
	ADDQ        $64, R8
	NEXT_SIXTEEN(wide)

done:
	MOVQ BX, ret+104(FP)
	VZEROUPPER
	RET

narrower:
	NARROWER
	LEAQ         ·bitPlaces(SB), R9
	VBROADCASTSD from+96(FP), Y0
	XORL         R10, R10

eight:
	SUBQ         $8, CX
	JLT          restore
	SHORTER_FOUR(0, DX)
	SHORTER_FOUR(16, R11)
	SHLL         $4, R11
	ORL          R11, DX
	PLACES(Y1)
	VMOVD        R10, X2
	VPBROADCASTD X2, Y2
	VPADDD       Y2, Y1, Y1
	VMOVDQU      Y1, (DI)(BX*4)
	POPCNTL      DX, DX
	ADDQ         DX, BX
	ADDQ         $8, R10
	JMP          eight

restore:
	ADDQ $8, CX

rest:
	DECQ      CX
	JLT       done
	MOVL      (SI)(R10*4), DX
	VCVTSS2SD (R8)(R10*4), X0, X1
	VADDSD    X0, X1, X1
	MOVL      R10, (DI)(BX*4)
	VUCOMISD  (AX)(DX*8), X1
	ADCQ      $0, BX
	INCQ      R10
	JMP       rest

twin:
	JMP ·shorter(SB)

// func PlacesWithin(into, list []uint32, lo, hi uint32) int
TEXT ·PlacesWithin(SB), NOSPLIT, $0-64
	NARROWER
	MOVQ         into_base+0(FP), DI
	MOVQ         list_base+24(FP), SI
	MOVQ         list_len+32(FP), CX
	MOVL         lo+48(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	MOVL         hi+52(FP), AX
	VMOVD        AX, X5
	VPBROADCASTD X5, Y5
	MOVL         $8, AX
	VMOVD        AX, X3
	VPBROADCASTD X3, Y3
	VPXOR        X2, X2, X2
	LEAQ         ·bitPlaces(SB), R9
	XORL         BX, BX

eight:
	EIGHT_OR_REST
	VPCMPGTD  (SI), Y4, Y0
	VPCMPGTD  (SI), Y5, Y1
	VPANDN    Y1, Y0, Y1
	VMOVMSKPS Y1, DX
	PLACES(Y1)
	VPADDD    Y2, Y1, Y1
	VPADDD    Y3, Y2, Y2
	VMOVDQU   Y1, (DI)(BX*4)
	POPCNTL   DX, DX
	ADDQ      DX, BX
	NEXT_EIGHT

rest:
	MOVQ BX, ret+56(FP)
	VZEROUPPER
	RET

twin:
	JMP ·placesWithin(SB)
