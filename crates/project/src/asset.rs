//! Big things, such as a photo or music. A design only names them, so neither undo nor autosave ever copies one.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The SHA-256 hash of an asset's content. As text it is 64 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct AssetKey([u8; 32]);

impl AssetKey {
    /// Stands for content that is not to be had.
    pub const MISSING: Self = Self([0; 32]);

    /// The key of this content.
    pub fn of(content: &[u8]) -> Self {
        Self(Sha256::digest(content).into())
    }
}

impl fmt::Display for AssetKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl FromStr for AssetKey {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits: Option<Vec<_>> = text.chars().take(65).map(|digit| digit.to_digit(16)).collect();
        let digits = digits.filter(|digits| digits.len() == 64).ok_or("an asset's key is 64 hexadecimal digits")?;
        Ok(Self(std::array::from_fn(|at| (digits[2 * at] << 4 | digits[2 * at + 1]) as u8)))
    }
}

impl From<AssetKey> for String {
    fn from(key: AssetKey) -> Self {
        key.to_string()
    }
}

impl TryFrom<String> for AssetKey {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

/// What a design knows of an asset.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Asset {
    /// Where to find its content.
    pub key: AssetKey,
    /// The name of the file that it came from.
    #[serde(default)]
    pub name: String,
    /// Such as `image/jpeg`.
    #[serde(default)]
    pub media_type: String,
}

impl Asset {
    /// Describes this content. Texts that are too long are cut short.
    pub fn new(name: &str, media_type: &str, content: &[u8]) -> Self {
        let [name, media_type] = [name, media_type].map(|text| text.chars().take(crate::limits::MAX_NAME).collect());
        Self { key: AssetKey::of(content), name, media_type }
    }
}
