#version 300 es
// Linear light to the screen. Hue is kept as it brightens, and only the hottest spots burn out to white, as on a sensor.
precision highp float;

in vec2 uv;
uniform sampler2D cores;
uniform sampler2D glow;
out vec4 color;

const vec3 ROOM = vec3(0.0022, 0.0025, 0.0032);

void main() {
    vec3 light = texelFetch(cores, ivec2(gl_FragCoord.xy), 0).rgb + texture(glow, uv).rgb + ROOM;
    float peak = max(light.r, max(light.g, light.b));
    vec3 shown = light / peak * (1.0 - exp(-peak));
    shown = mix(shown, vec3(1.0), 0.45 * smoothstep(5.0, 16.0, peak));
    vec3 encoded = mix(12.92 * shown, 1.055 * pow(shown, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, shown));
    // Half a step of noise hides the contours in the faint glow.
    float noise = fract(52.98 * fract(dot(gl_FragCoord.xy, vec2(0.0671, 0.00584)))) - 0.5;
    color = vec4(encoded + noise / 255.0, 1.0);
}
