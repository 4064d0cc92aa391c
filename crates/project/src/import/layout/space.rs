//! Moving, turning and scaling points, as the programs that write layouts do.

pub type Vector = [f64; 3];

pub const X: Vector = [1.0, 0.0, 0.0];
pub const Y: Vector = [0.0, 1.0, 0.0];
pub const Z: Vector = [0.0, 0.0, 1.0];

pub fn length(vector: Vector) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

pub fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

pub fn between(from: Vector, to: Vector, share: f64) -> Vector {
    [0, 1, 2].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
}

/// The least of each coordinate, and how far the greatest is from it.
pub fn extent(points: &[Vector]) -> (Vector, Vector) {
    let fold = |pick: fn(f64, f64) -> f64| {
        [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap_or_default())
    };
    (fold(f64::min), minus(fold(f64::max), fold(f64::min)))
}

/// A frame of reference. Each step is taken in the frame that the steps before it have made.
#[derive(Clone, Copy)]
pub struct Transform {
    origin: Vector,
    axes: [Vector; 3],
}

impl Transform {
    pub const NONE: Self = Self { origin: [0.0; 3], axes: [X, Y, Z] };

    fn direction(&self, vector: Vector) -> Vector {
        [0, 1, 2].map(|out| (0..3).map(|axis| self.axes[axis][out] * vector[axis]).sum())
    }

    pub fn apply(&self, point: Vector) -> Vector {
        let offset = self.direction(point);
        [0, 1, 2].map(|axis| self.origin[axis] + offset[axis])
    }

    pub fn moved(self, by: Vector) -> Self {
        Self { origin: self.apply(by), ..self }
    }

    /// With new axes, given in terms of its own.
    pub fn with_axes(self, axes: [Vector; 3]) -> Self {
        Self { axes: axes.map(|axis| self.direction(axis)), ..self }
    }

    pub fn scaled(self, [x, y, z]: Vector) -> Self {
        self.with_axes([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]])
    }

    /// About an axis of length 1, by Rodrigues' formula. About z, a positive angle takes x towards y.
    pub fn turned(self, [x, y, z]: Vector, degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let rest = 1.0 - cos;
        self.with_axes([
            [cos + x * x * rest, x * y * rest + z * sin, x * z * rest - y * sin],
            [x * y * rest - z * sin, cos + y * y * rest, y * z * rest + x * sin],
            [x * z * rest + y * sin, y * z * rest - x * sin, cos + z * z * rest],
        ])
    }
}
