/*
 * @name@, for @leds@ LEDs. Exported from Glowbench: to change the effect, edit it there and export it again.
 *
 * This is C99. It needs no heap, no library beyond libm, and @ram@ bytes of static RAM on a 32-bit processor.
 * Call its functions from one thread, and not from an interrupt.
 */

#include <float.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stdint.h>
#include <string.h>

/* ---- The interface. In C++, declare it inside extern "C". ---- */

#define GLOWBENCH_LEDS @leds@

/* Starts the effect, or starts it again, with its controls as they were exported. */
void glowbench_init(void);
/* Draws red, green and blue for each LED, proportional to light. delta_us is the time since the last frame, or 0. */
void glowbench_frame(uint32_t delta_us, uint8_t *rgb);
/* NULL, or what has gone wrong since glowbench_init. After a bad index or call the effect plays on; else it is dark. */
const char *glowbench_error(void);
@prototypes@

/* ---- Limits. Change them here, or with -D. ---- */

/* The operations after which one call is taken for an endless loop. Lower it to give up before a watchdog does. */
#ifndef GLOWBENCH_WORK
#define GLOWBENCH_WORK @work@
#endif
@limits@

#if INT_MAX != 0x7fffffff || DBL_MANT_DIG < 53 || (-1 >> 1) != -1
#error "this needs a 32-bit int, a 64-bit double, and a right shift that keeps the sign"
#endif

/* ---- State ---- */

/* Every value is a number with 16 bits of fraction, whose arithmetic wraps. Arrays and functions are such numbers. */
typedef int32_t fixed;

enum { @stops@ };

/* Names that start with lib_ belong to the built-in functions, and those with g_, fx_ or v_ to the effect. */
static struct {
    uint64_t now_us;
    double now_ms;
    uint8_t *rgb;       /* The frame that is being drawn. */
    jmp_buf *landing;   /* Where a call that slips goes on. */
    uint32_t red_green; /* The first half of the pixel that is being stored. */
    uint32_t fuel;      /* The operations that this call has left. */
    uint32_t stack;     /* The bytes that recursion has taken, roughly. */
    int32_t stopped;    /* 0, or why. */
    int32_t slipped;    /* The same for the first call that was abandoned. */
@members@
} state;

/* ---- Arithmetic, tables and memory ---- */

@runtime@

/* ---- The built-in functions and the effect ---- */

@code@
