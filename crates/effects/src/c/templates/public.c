
/* ---- The interface ---- */

void glowbench_init(void)
{
    memset(&state, 0, sizeof state);
    refuel();
@start@
}

void glowbench_frame(uint32_t delta_us, uint8_t *rgb)
{
    fixed delta = advance(delta_us);
    state.rgb = rgb;
    refuel();
@frame@
    if (state.stopped) memset(rgb, 0, 3 * (size_t)GLOWBENCH_LEDS);
}

const char *glowbench_error(void)
{
    switch (state.stopped ? state.stopped : state.slipped) {
    case 0: return NULL;
    case OUT_OF_FUEL: return "it took too long: an endless loop, or GLOWBENCH_WORK is too low";
    case TOO_DEEP: return "calls nested too deeply: runaway recursion, or GLOWBENCH_STACK is too low";
    case BAD_INDEX: return "an index was out of range, or not into an array";
    case NOT_A_FUNCTION: return "it called something that is not a function";
    default: return "out of memory for arrays: see GLOWBENCH_ARRAYS and GLOWBENCH_ELEMENTS";
    }
}
@controls@
