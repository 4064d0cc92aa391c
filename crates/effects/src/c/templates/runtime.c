#define PIXELS @pixels@

/* The LEDs that share one pixel's colour. */
#define STRIDE @stride@

#define DIMENSIONS @dimensions@

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A constant. The compiler does this arithmetic. */
#define N(x) ((fixed)((x) * 65536.0 + ((x) < 0 ? -0.5 : 0.5)))

/* Array n is the value ARRAY_HANDLES + 8 * n. */
#define ARRAY_HANDLES ((fixed)@array_handles@)

/* A function as a value. */
#define FUNCTION(n) ((fixed)@function_handles@ + 8 * (n))

static inline fixed fix_add(fixed a, fixed b) { return (fixed)((uint32_t)a + (uint32_t)b); }

static inline fixed fix_sub(fixed a, fixed b) { return (fixed)((uint32_t)a - (uint32_t)b); }

static inline fixed wide_product(fixed a, fixed b, int shift) { return (fixed)(((int64_t)a * b) >> shift); }

static inline fixed fix_mul(fixed a, fixed b) { return wide_product(a, b, 16); }

static inline fixed fix_mul_int(fixed a, int32_t n) { return (fixed)((uint32_t)a * (uint32_t)n); }

static inline fixed fix_div(fixed a, fixed b) { return b == 0 ? 0 : (fixed)((int64_t)a * 65536 / b); }

/* n is above 0. */
static inline fixed fix_div_int(fixed a, int32_t n) { return a / n; }

static inline fixed fix_rem(fixed a, fixed b) { return b == 0 || b == -1 ? 0 : a % b; }

static inline fixed fix_and(fixed a, fixed b) { return a & b; }

static inline fixed fix_or(fixed a, fixed b) { return a | b; }

static inline fixed fix_xor(fixed a, fixed b) { return a ^ b; }

static inline fixed fix_shl(fixed a, fixed b) { return (fixed)((uint32_t)a << ((b >> 16) & 31)); }

static inline fixed fix_shr(fixed a, fixed b) { return a >> ((b >> 16) & 31); }

static inline fixed fix_shr_unsigned(fixed a, fixed b) { return (fixed)((uint32_t)a >> ((b >> 16) & 31)); }

static inline fixed fix_bool(int is_true) { return is_true ? N(1) : 0; }

/* The nearest number that there is, or 0 for a NaN. */
static fixed fix_from(double value)
{
    double scaled = value * 65536.0;
    if (scaled >= 2147483647.0) return INT32_MAX;
    if (scaled >= 0.5) return (fixed)(scaled + 0.5);
    if (scaled <= -2147483648.0) return INT32_MIN;
    return scaled <= -0.5 ? (fixed)(scaled - 0.5) : 0;
}

static fixed leading_zeros(fixed value)
{
    fixed zeros = N(32);
    for (uint32_t bits = (uint32_t)value; bits != 0; bits >>= 1) zeros -= N(1);
    return zeros;
}

static fixed root_of_product(fixed a, fixed b) { return (fixed)(int64_t)sqrt(fabs((double)((int64_t)a * b))); }

/* Moves time on, and returns the step in milliseconds. Time starts again after ten years, while it is still exact. */
static fixed advance(uint32_t delta_us)
{
    double before_ms = state.now_ms;
    state.now_us = (state.now_us + delta_us) % UINT64_C(320000000000000);
    state.now_ms = (double)state.now_us / 1000.0;
    return state.now_ms > before_ms ? fix_from(state.now_ms - before_ms) : 0;
}

static fixed cycles_of(fixed interval)
{
    double cycles = interval == 0 ? 0 : state.now_ms * 65536.0 / interval;
    int64_t whole = (int64_t)cycles;
    return (fixed)(whole - ((double)whole > cycles));
}

/* With no fuel, every loop ends and every function of the effect returns, so the stack unwinds by itself. */
static fixed stop(int32_t why)
{
    if (!state.stopped) state.stopped = why;
    state.fuel = 0;
    return 0;
}

/* Abandons the pixel, or the firmware's call. What was done so far stays done. */
static fixed slip(int32_t why)
{
    if (!state.slipped && !state.stopped) state.slipped = why;
    state.stack = 0;
    longjmp(*state.landing, 1);
}

/* Makes a call that comes back even if it slips. The jump is a function of its own, so that it spoils no variable. */
static fixed attempt(fixed (*volatile call)(const fixed *), const fixed *volatile arguments)
{
    jmp_buf landing;
    state.landing = &landing;
    if (setjmp(landing)) return 0;
    return call(arguments);
}

static void refuel(void) { state.fuel = state.stopped ? 0 : GLOWBENCH_WORK; }

/* Whether the effect may go on to do this many operations. */
static inline int spend(uint32_t operations)
{
    if (operations >= state.fuel) return stop(OUT_OF_FUEL);
    state.fuel -= operations;
    return 1;
}

/* The same for a function under which recursion may start. It returns through leave. */
static int enter(uint32_t operations, uint32_t stack_bytes)
{
    if (!spend(operations)) return 0;
    if (state.stack + stack_bytes > GLOWBENCH_STACK) return stop(TOO_DEEP);
    state.stack += stack_bytes;
    return 1;
}

static inline fixed leave(uint32_t stack_bytes, fixed result)
{
    state.stack -= stack_bytes;
    return result;
}

static double reading(fixed value) { return state.stopped ? 0 : value / 65536.0; }

/* The n of a value that is first + 8 * n. Any other value gives a number past every table. */
static inline uint32_t handle_number(fixed value, fixed first)
{
    uint32_t offset = (uint32_t)value - (uint32_t)first;
    return offset >> 3 | offset << 29;
}

static int is_function(fixed value) { return handle_number(value, FUNCTION(0)) < @functions@; }

@areas@

#define HEAP_END (AT_HEAP + 4 * GLOWBENCH_ELEMENTS)

static fixed load_clock(fixed offset)
{
    uint32_t word = (uint32_t)offset / 4;
    return word < COUNT(state.clock) ? state.clock[word] : 0;
}

/* The elements of all arrays. */
static inline fixed load_heap(fixed offset)
{
    uint32_t word = (uint32_t)offset / 4;
    return word < COUNT(state.heap) ? state.heap[word] : 0;
}

static inline fixed store_heap(fixed offset, fixed value)
{
    uint32_t word = (uint32_t)offset / 4;
    if (word < COUNT(state.heap)) state.heap[word] = value;
    return 0;
}

/* For each array, the address of its elements and their number. */
static inline fixed load_descriptors(fixed offset)
{
    uint32_t word = (uint32_t)offset / 4;
    return word < COUNT(state.descriptors) ? state.descriptors[word] : 0;
}

static fixed store_descriptors(fixed offset, fixed value)
{
    uint32_t word = (uint32_t)offset / 4;
    if (word < COUNT(state.descriptors)) state.descriptors[word] = value;
    return 0;
}

/* A channel of 16 bits with the white mixed in, rounded to a byte. */
static inline uint8_t to_byte(uint32_t channel, uint32_t white)
{
    uint32_t light = channel + white < 0xffff ? channel + white : 0xffff;
    return (uint8_t)((light * 255 + 0x8000) >> 16);
}

/* A pixel comes as red and green, and then as blue and white. It goes straight into the caller's frame. */
static fixed store_colors(fixed offset, fixed value)
{
    uint32_t first = (uint32_t)offset / 8 * STRIDE, bits = (uint32_t)value;
    if (offset % 8 == 0) {
        state.red_green = bits;
        return 0;
    }
    for (uint32_t led = first; led < first + STRIDE && led < GLOWBENCH_LEDS; led++) {
        state.rgb[3 * led] = to_byte(state.red_green & 0xffff, bits >> 16);
        state.rgb[3 * led + 1] = to_byte(state.red_green >> 16, bits >> 16);
        state.rgb[3 * led + 2] = to_byte(bits & 0xffff, bits >> 16);
    }
    return 0;
}

/* The top byte of an address names an area, and the rest is an offset in bytes. */
static inline fixed load(fixed address)
{
    fixed offset = address & 0xffffff;
    switch (address - offset) {
@load_cases@
    default: return 0;
    }
}

static inline fixed store(fixed address, fixed value)
{
    fixed offset = address & 0xffffff;
    switch (address - offset) {
@store_cases@
    default: return 0;
    }
}

/* The offset of an array's descriptor. For any other value it is past the last, where every length is 0. */
static inline fixed descriptor_of(fixed array)
{
    uint32_t number = handle_number(array, ARRAY_HANDLES);
    return (fixed)(8 * (number < GLOWBENCH_ARRAYS ? number : GLOWBENCH_ARRAYS));
}

/* The offset of an element in the heap. A negative index is a huge one without its sign. */
static fixed element_of(fixed array, fixed index)
{
    fixed descriptor = descriptor_of(array);
    if ((uint32_t)index >= (uint32_t)load_descriptors(descriptor + 4)) return slip(BAD_INDEX);
    return fix_add(fix_sub(load_descriptors(descriptor), AT_HEAP), 4 * (index >> 16));
}

static fixed array_get(fixed array, fixed index) { return load_heap(element_of(array, index)); }

static fixed array_set(fixed array, fixed index, fixed value)
{
    store_heap(element_of(array, index), value);
    return value;
}

/* What a negative index puts before the array is dropped. */
static fixed array_put(fixed array, fixed index, const fixed *values, int count)
{
    for (int i = 0; i < count; i++, index = fix_add(index, N(1))) {
        if (index >= 0) array_set(array, index, values[i]);
    }
    return array;
}
