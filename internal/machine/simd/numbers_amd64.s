#include "textflag.h"

DATA bytePlaces<>+0(SB)/8, $0x0706050403020100
DATA bytePlaces<>+8(SB)/8, $0x0f0e0d0c0b0a0908
DATA bytePlaces<>+16(SB)/8, $0x1716151413121110
DATA bytePlaces<>+24(SB)/8, $0x1f1e1d1c1b1a1918
DATA bytePlaces<>+32(SB)/8, $0x2726252423222120
DATA bytePlaces<>+40(SB)/8, $0x2f2e2d2c2b2a2928
DATA bytePlaces<>+48(SB)/8, $0x3736353433323130
DATA bytePlaces<>+56(SB)/8, $0x3f3e3d3c3b3a3938
GLOBL bytePlaces<>(SB), RODATA|NOPTR, $64

#define SPLAT(constant, into) \
	MOVQ         $constant, DX \
	VPBROADCASTQ DX, into

// DIGITS turns eight tokens into numbers. For the eight bytes of each lane, ends
// picks the place of its token's stop from Z3, and of the stop before from Z4.
#define DIGITS(ends, into) \
	VPERMB     Z3, ends, Z5       \
	VPERMB     Z4, ends, Z6       \
	VPADDB     Z23, Z5, Z5        \
	VPCMPGTB   Z6, Z5, K3         \
	VPERMB.Z   Z1, Z5, K3, Z5     \
	VPMADDUBSW Z24, Z5, Z5        \
	VPMADDWD   Z25, Z5, Z5        \
	VPSRLQ     $32, Z5, Z6        \
	VPMULUDQ   Z26, Z5, Z5        \
	VPADDQ     Z6, Z5, Z5         \
	VPMOVQD    Z5, into

// func Tokens(values []uint32, stops []byte, text []byte) int
TEXT ·Tokens(SB), NOSPLIT, $0-80
	CMPB ·useVBMI2(SB), $0
	JEQ  narrower
	MOVQ values_base+0(FP), DI
	MOVQ stops_base+24(FP), R8
	MOVQ text_base+48(FP), SI
	MOVQ text_len+56(FP), CX
	XORL BX, BX

	VMOVDQU64 bytePlaces<>(SB), Z20
	SPLAT(0x3030303030303030, Z21)
	SPLAT(0x0909090909090909, Z22)
	SPLAT(0xfffefdfcfbfaf9f8, Z23) // the eight places before a stop
	SPLAT(0x010a010a010a010a, Z24) // 10 and 1
	SPLAT(0x0001006400010064, Z25) // 100 and 1
	SPLAT(10000, Z26)
	SPLAT(0x0707070707070707, Z27)
	SPLAT(0x0808080808080808, Z30)
	SPLAT(0xffffffffffffffff, Z31)
	VPSRLW $3, Z20, Z28
	VPANDQ Z27, Z28, Z28 // tokens 0 to 7, eight times each
	VPADDB Z30, Z28, Z29 // tokens 8 to 15
	MOVQ   $-1, R9

	// Each turn takes up to 16 tokens from 64 bytes that begin with a token.
turn:
	MOVQ       $64, DX
	CMPQ       CX, DX
	CMOVQLT    CX, DX
	BZHIQ      DX, R9, DX
	KMOVQ      DX, K1
	VMOVDQU8.Z (SI), K1, Z0
	VPSUBB     Z21, Z0, Z1
	VPCMPUB    $6, Z22, Z1, K1, K2 // above 9: a stop
	KMOVQ      K2, AX
	MOVL       $0xffff, DX
	PDEPQ      AX, DX, AX
	TESTQ      AX, AX
	JEQ        done

	VPCOMPRESSB Z20, K2, Z3
	VPCOMPRESSB Z0, K2, Z2
	VPALIGNR    $15, X31, X3, X4 // the stop before each, at first −1
	DIGITS(Z28, (DI)(BX*4))
	DIGITS(Z29, 32(DI)(BX*4))

	// A token of 1 to 8 digits is 2 to 9 places past the stop before.
	VPSUBB     X4, X3, X5
	VPADDB     X31, X5, X5
	VPADDB     X31, X5, X5
	VPCMPUB    $2, X27, X5, K3
	VMOVDQU8.Z X2, K3, X2
	VMOVDQU    X2, (R8)(BX*1)

	POPCNTQ AX, DX
	ADDQ    DX, BX
	BSRQ    AX, DX
	INCQ    DX
	ADDQ    DX, SI
	SUBQ    DX, CX
	JMP     turn

done:
	MOVQ BX, ret+72(FP)
	VZEROUPPER
	RET

narrower:
	JMP ·narrowTokens(SB)

// NON_DIGITS sets a bit for each of 32 bytes that is no digit.
#define NON_DIGITS(offset, bits) \
	VPADDB    offset(SI), Y0, Y2 \
	VPCMPGTB  Y1, Y2, Y2         \
	VPMOVMSKB Y2, bits

// func leadingTokens(values []uint32, stops []byte, text []byte) (count, taken int)
TEXT ·leadingTokens(SB), NOSPLIT, $0-88
	MOVQ         values_base+0(FP), DI
	MOVQ         stops_base+24(FP), R8
	MOVQ         text_base+48(FP), SI
	MOVQ         text_len+56(FP), R9
	LEAQ         -72(SI)(R9*1), R9 // a turn reads 64 bytes, and 8 from a token's start
	XORL         BX, BX
	MOVL         $0x50, DX         // moves the digits to the bottom of the signed bytes
	VMOVD        DX, X0
	VPBROADCASTB X0, Y0
	MOVL         $0x89, DX
	VMOVD        DX, X1
	VPBROADCASTB X1, Y1
	MOVQ         $0x0f0f0f0f0f0f0f0f, R12
	MOVQ         $0x00ff00ff00ff00ff, R13
	MOVQ         $0x0000ffff0000ffff, R14
	MOVQ         $(10000<<32+1), R15

turn:
	CMPQ SI, R9
	JGT  done
	NON_DIGITS(0, AX)
	NON_DIGITS(32, DX)
	SHLQ $32, DX
	ORQ  DX, AX
	JEQ  done
	XORL R10, R10 // the token's start

token:
	TZCNTQ  AX, R11
	MOVQ    R10, CX
	SUBQ    R11, CX
	SHLL    $3, CX
	SHLXQ   CX, (SI)(R10*1), DX // the digits at the top, and zeros before them
	ANDQ    R12, DX
	IMULQ   $(10<<8+1), DX
	SHRQ    $8, DX
	ANDQ    R13, DX
	IMULQ   $(100<<16+1), DX
	SHRQ    $16, DX
	ANDQ    R14, DX
	IMULQ   R15, DX
	SHRQ    $32, DX
	MOVL    DX, (DI)(BX*4)
	MOVBLZX (SI)(R11*1), DX
	ADDL    $64, CX             // now from 0 to 56, for 8 digits to 1
	CMPL    CX, $57
	SBBL    CX, CX
	ANDL    CX, DX
	MOVB    DX, (R8)(BX*1)
	INCQ    BX
	LEAQ    1(R11), R10
	BLSRQ   AX, AX
	JNE     token
	ADDQ    R10, SI
	JMP     turn

done:
	MOVQ BX, count+72(FP)
	SUBQ text_base+48(FP), SI
	MOVQ SI, taken+80(FP)
	VZEROUPPER
	RET
