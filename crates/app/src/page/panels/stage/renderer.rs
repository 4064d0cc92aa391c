//! The light, in WebGL2: cores and glows are added up in linear buffers, then mapped to the screen.

use std::ops::Range;

use glowbench_engine::LIGHT_BYTES;
use js_sys::{Float32Array, Uint8Array};
use wasm_bindgen::JsCast;
use web_sys::{
    HtmlCanvasElement, WebGl2RenderingContext as Gl, WebGlContextAttributes, WebGlFramebuffer, WebGlProgram, WebGlSync,
    WebGlTexture,
};

use super::camera::Camera;
use crate::state::{Observer, Viewing};

/// The glow is smooth, so its buffer can be this many times coarser. That keeps its wide quads cheap.
const COARSE: i32 = 5;
/// The most pixels that are drawn; a larger stage is scaled up.
const MOST_PIXELS: f64 = 4.2e6;

/// How many LEDs share a row of the textures that describe them.
const LEDS_IN_ROW: usize = 256;

/// How to draw one picture.
#[derive(Clone, Copy, PartialEq)]
pub struct Shot {
    pub camera: Camera,
    pub viewing: Viewing,
    pub pixel_ratio: f64,
    pub exposure_stops: f32,
    pub diffuser: f32,
    /// The supply's voltage, if each LED's is to be shown.
    pub volts: Option<f32>,
    /// When the exposure starts, within a second.
    pub time: f32,
}

struct Target {
    texture: WebGlTexture,
    buffer: WebGlFramebuffer,
    size: [i32; 2],
}

pub struct Renderer {
    gl: Gl,
    canvas: HtmlCanvasElement,
    led_program: WebGlProgram,
    screen_program: WebGlProgram,
    places: WebGlTexture,
    emitters: WebGlTexture,
    lights: WebGlTexture,
    /// Cores, then glow.
    targets: [Target; 2],
    format: u32,
    leds: usize,
    /// What the canvas shows, unless a texture has changed since.
    shown: Option<Shot>,
    /// Passed when the graphics card has finished the marked picture.
    fence: Option<WebGlSync>,
}

fn program(gl: &Gl, vertex: &str, fragment: &str) -> Option<WebGlProgram> {
    let program = gl.create_program()?;
    for (kind, source) in [(Gl::VERTEX_SHADER, vertex), (Gl::FRAGMENT_SHADER, fragment)] {
        let shader = gl.create_shader(kind)?;
        gl.shader_source(&shader, source);
        gl.compile_shader(&shader);
        gl.attach_shader(&program, &shader);
    }
    gl.link_program(&program);
    gl.get_program_parameter(&program, Gl::LINK_STATUS).is_truthy().then_some(program)
}

impl Renderer {
    /// `None` where WebGL2 is missing or cannot run our shaders.
    pub fn new(canvas: &HtmlCanvasElement) -> Option<Self> {
        let options = WebGlContextAttributes::new();
        options.set_alpha(false);
        options.set_antialias(false);
        options.set_depth(false);
        // So that "Save image as" and recording get the picture.
        options.set_preserve_drawing_buffer(true);
        let gl: Gl = canvas.get_context_with_context_options("webgl2", &options).ok()??.dyn_into().ok()?;
        let has = |name| gl.get_extension(name).ok().flatten().is_some();
        let floats = has("EXT_color_buffer_float") || has("EXT_color_buffer_half_float");

        let (places, emitters, lights) = (gl.create_texture()?, gl.create_texture()?, gl.create_texture()?);
        let target = || Some(Target { texture: gl.create_texture()?, buffer: gl.create_framebuffer()?, size: [0; 2] });
        Some(Self {
            led_program: program(&gl, include_str!("shaders/led.vert.glsl"), include_str!("shaders/led.frag.glsl"))?,
            screen_program: program(
                &gl,
                include_str!("shaders/screen.vert.glsl"),
                include_str!("shaders/screen.frag.glsl"),
            )?,
            targets: [target()?, target()?],
            format: if floats { Gl::RGBA16F } else { Gl::SRGB8_ALPHA8 },
            canvas: canvas.clone(),
            leds: 0,
            shown: None,
            fence: None,
            places,
            emitters,
            lights,
            gl,
        })
    }

    /// Says how many LEDs there are, too; another number starts dark. `shaders/led.vert.glsl` names the floats.
    pub fn set_emitters(&mut self, emitters: &[[f32; 16]]) {
        if std::mem::replace(&mut self.leds, emitters.len()) != self.leds {
            self.allocate(&self.places, 4, Gl::RGBA32F, Gl::FLOAT);
            self.allocate(&self.emitters, 16, Gl::RGBA32F, Gl::FLOAT);
            self.allocate(&self.lights, LIGHT_BYTES, Gl::RGBA8, Gl::UNSIGNED_BYTE);
        }
        self.write(self.emitters.clone(), 0..self.leds, 16, Gl::FLOAT, &Float32Array::from(emitters.as_flattened()));
    }

    /// Places the LEDs from `first` on. Places have a texture of their own, so that a drag uploads no more.
    pub fn set_places(&mut self, first: usize, places: &[[f32; 4]]) {
        let leds = first..first + places.len();
        self.write(self.places.clone(), leds, 4, Gl::FLOAT, &Float32Array::from(places.as_flattened()));
    }

    /// Lights for another number of LEDs are from before an edit, and are ignored.
    pub fn set_lights(&mut self, lights: &Uint8Array) {
        if lights.length() as usize == self.leds * LIGHT_BYTES {
            self.write(self.lights.clone(), 0..self.leds, LIGHT_BYTES, Gl::UNSIGNED_BYTE, lights);
        }
    }

    /// Makes room in a texture for so many values for each LED, all zero.
    fn allocate(&self, texture: &WebGlTexture, values: usize, format: u32, kind: u32) {
        let (gl, width, height) = (&self.gl, (LEDS_IN_ROW * values / 4) as i32, self.leds.div_ceil(LEDS_IN_ROW) as i32);
        gl.bind_texture(Gl::TEXTURE_2D, Some(texture));
        for filter in [Gl::TEXTURE_MIN_FILTER, Gl::TEXTURE_MAG_FILTER] {
            gl.tex_parameteri(Gl::TEXTURE_2D, filter, Gl::NEAREST as i32);
        }
        // This and the call in `write` throw only for data of another type than `kind`.
        let _ = gl.tex_image_2d_with_i32_and_i32_and_i32_and_format_and_type_and_opt_array_buffer_view(
            Gl::TEXTURE_2D,
            0,
            format as i32,
            width,
            height,
            0,
            Gl::RGBA,
            kind,
            None,
        );
    }

    /// Writes the values of some LEDs: the rest of a row, then whole rows, then the start of one.
    fn write(&mut self, texture: WebGlTexture, leds: Range<usize>, values: usize, kind: u32, data: &js_sys::Object) {
        self.shown = None;
        self.gl.bind_texture(Gl::TEXTURE_2D, Some(&texture));
        let mut next = leds.start;
        while next < leds.end {
            let (column, left) = (next % LEDS_IN_ROW, leds.end - next);
            let across = left.min(LEDS_IN_ROW - column);
            let rows = if across == LEDS_IN_ROW { left / LEDS_IN_ROW } else { 1 };
            let [x, y, width, height] =
                [column * values / 4, next / LEDS_IN_ROW, across * values / 4, rows].map(|texels| texels as i32);
            let from = ((next - leds.start) * values) as u32;
            let _ = self.gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_array_buffer_view_and_src_offset(
                Gl::TEXTURE_2D,
                0,
                x,
                y,
                width,
                height,
                Gl::RGBA,
                kind,
                data,
                from,
            );
            next += across * rows;
        }
    }

    /// Runs a program from now on, with these textures behind the samplers of these names.
    fn use_program(&self, program: &WebGlProgram, textures: &[(&str, &WebGlTexture)]) {
        self.gl.use_program(Some(program));
        for ((name, texture), unit) in textures.iter().zip(0..) {
            self.gl.active_texture(Gl::TEXTURE0 + unit);
            self.gl.bind_texture(Gl::TEXTURE_2D, Some(texture));
            self.gl.uniform1i(self.gl.get_uniform_location(program, name).as_ref(), unit as i32);
        }
    }

    /// Returns `false` if the canvas shows this already.
    pub fn draw(&mut self, shot: Shot) -> bool {
        if self.shown.replace(shot) == Some(shot) {
            return false;
        }
        let [width, height] = shot.camera.size.map(f64::from);
        let ratio = shot.pixel_ratio.min((MOST_PIXELS / (width * height)).sqrt());
        let size = [width, height].map(|side| ((side * ratio).round() as i32).max(1));
        if self.targets[0].size != size {
            self.canvas.set_width(size[0] as u32);
            self.canvas.set_height(size[1] as u32);
        }
        // A camera's bands run through the glow too, so it needs every row.
        let rows = if shot.viewing.observer == Observer::Camera { 1 } else { COARSE };
        self.resize(0, size);
        self.resize(1, [size[0] / COARSE + 1, (size[1] + rows - 1) / rows]);

        self.add_light(&shot);
        let gl = &self.gl;
        gl.bind_framebuffer(Gl::FRAMEBUFFER, None);
        gl.viewport(0, 0, size[0], size[1]);
        gl.disable(Gl::BLEND);
        self.use_program(
            &self.screen_program,
            &[("cores", &self.targets[0].texture), ("glow", &self.targets[1].texture)],
        );
        gl.draw_arrays(Gl::TRIANGLES, 0, 3);
        true
    }

    /// Marks the picture just drawn, for [`Self::is_busy`].
    pub fn mark(&mut self) {
        self.gl.delete_sync(self.fence.as_ref());
        self.fence = self.gl.fence_sync(Gl::SYNC_GPU_COMMANDS_COMPLETE, 0);
    }

    /// Whether the marked picture is still being drawn.
    pub fn is_busy(&self) -> bool {
        let status = self.fence.as_ref().and_then(|fence| self.gl.get_sync_parameter(fence, Gl::SYNC_STATUS).as_f64());
        status == Some(Gl::UNSIGNALED.into())
    }

    fn add_light(&self, shot: &Shot) {
        let (gl, Shot { camera, viewing, .. }) = (&self.gl, shot);
        let uniform = |name| gl.get_uniform_location(&self.led_program, name);
        self.use_program(
            &self.led_program,
            &[("places", &self.places), ("colors", &self.emitters), ("lights", &self.lights)],
        );
        gl.enable(Gl::BLEND);
        gl.blend_func(Gl::ONE, Gl::ONE);
        gl.uniform_matrix3fv_with_f32_array(uniform("turn").as_ref(), true, camera.turn().as_flattened());
        gl.uniform3fv_with_f32_array(uniform("target").as_ref(), &camera.target);
        gl.uniform4f(uniform("lens").as_ref(), camera.scale, camera.perspective(), camera.size[0], camera.size[1]);
        gl.uniform1f(uniform("sweep").as_ref(), 1e-3 / viewing.eye_pixels_per_ms);

        let shutter = if viewing.observer == Observer::Camera { viewing.camera.shutter.seconds() as f32 } else { 0.0 };
        let trail = if viewing.observer == Observer::MovingEye { 0.2 * camera.size[0] } else { 0.0 };
        let core = if trail > 0.0 { [0.25, 0.0, trail] } else { [0.9, 1.2, 0.0] };
        gl.uniform1f(uniform("cover").as_ref(), shot.diffuser);
        for (target, (glow, quad)) in self.targets.iter().zip([(0.0, core), (1.0, [6.0, 0.0, 0.0])]) {
            gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&target.buffer));
            gl.viewport(0, 0, target.size[0], target.size[1]);
            gl.clear(Gl::COLOR_BUFFER_BIT);
            gl.uniform3fv_with_f32_array(uniform("quad").as_ref(), &quad);
            gl.uniform3f(uniform("look").as_ref(), glow, shot.exposure_stops.exp2(), shot.volts.unwrap_or(0.0));
            let readout = viewing.camera.readout.seconds() as f32;
            gl.uniform4f(uniform("camera").as_ref(), shutter, readout, shot.time, 1.0 / target.size[1] as f32);
            gl.draw_arrays(Gl::TRIANGLES, 0, 6 * self.leds as i32);
        }
    }

    fn resize(&mut self, index: usize, size: [i32; 2]) {
        let (gl, target) = (&self.gl, &mut self.targets[index]);
        if target.size == size {
            return;
        }
        // Texture storage is immutable, so a new size needs a new texture.
        let Some(texture) = gl.create_texture() else { return };
        gl.delete_texture(Some(&std::mem::replace(&mut target.texture, texture)));
        target.size = size;
        gl.bind_texture(Gl::TEXTURE_2D, Some(&target.texture));
        gl.tex_storage_2d(Gl::TEXTURE_2D, 1, self.format, size[0], size[1]);
        gl.tex_parameteri(Gl::TEXTURE_2D, Gl::TEXTURE_MIN_FILTER, Gl::LINEAR as i32);
        for wrap in [Gl::TEXTURE_WRAP_S, Gl::TEXTURE_WRAP_T] {
            gl.tex_parameteri(Gl::TEXTURE_2D, wrap, Gl::CLAMP_TO_EDGE as i32);
        }
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&target.buffer));
        gl.framebuffer_texture_2d(Gl::FRAMEBUFFER, Gl::COLOR_ATTACHMENT0, Gl::TEXTURE_2D, Some(&target.texture), 0);
    }
}
