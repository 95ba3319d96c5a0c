#include "textflag.h"

#define SPLAT(value, low, all) \
	MOVL         $value, DX \
	VMOVD        DX, low    \
	VPBROADCASTB low, all

// func leadingZeroAVX2(text []byte) (found bool, end int)
TEXT ·leadingZeroAVX2(SB), NOSPLIT, $0-40
	MOVQ  text_base+0(FP), SI
	MOVQ  text_len+8(FP), CX
	SUBQ  $33, CX             // a turn reads 32 bytes, and one on either side
	MOVL  $1, BX
	SPLAT(0x50, X0, Y0)       // moves the digits to the bottom of the signed bytes
	SPLAT(0x89, X1, Y1)
	SPLAT(0x30, X2, Y2)
	VPXOR Y3, Y3, Y3
	JMP   test

turn:
	VPADDB   -1(SI)(BX*1), Y0, Y4
	VPADDB   1(SI)(BX*1), Y0, Y5
	VPCMPGTB Y1, Y4, Y4           // no digit before
	VPCMPGTB Y1, Y5, Y5           // no digit after
	VPCMPEQB (SI)(BX*1), Y2, Y6
	VPANDN   Y4, Y5, Y4
	VPAND    Y4, Y6, Y6
	VPOR     Y6, Y3, Y3
	ADDQ     $32, BX

test:
	CMPQ   BX, CX
	JLE    turn
	VPTEST Y3, Y3
	SETNE  found+24(FP)
	MOVQ   BX, end+32(FP)
	VZEROUPPER
	RET
