//! The content of assets. This tab holds on to each that it has met, so undo can always bring one back.

use std::cell::RefCell;
use std::collections::BTreeMap;

use gloo::file::futures::read_as_bytes;
use glowbench_project::limits::{MAX_ASSET_BYTES, MAX_FILE_BYTES};
use glowbench_project::{Asset, AssetKey, Bundle, Design};
use web_sys::{Blob, File};

use super::library;

/// In Base64 they are a third larger, and the design needs room in the file too.
const MAX_ASSETS_BYTES: usize = MAX_FILE_BYTES / 10 * 7;

thread_local! {
    /// A blob is only a handle: the browser decides where its bytes are.
    static HELD: RefCell<BTreeMap<AssetKey, Blob>> = RefCell::default();
}

/// Keeps content that has just been read or made.
pub fn hold(asset: &Asset, content: &[u8]) {
    let blob = gloo::file::Blob::new_with_options(content, Some(&asset.media_type));
    HELD.with_borrow_mut(|held| held.insert(asset.key, blob.into()));
}

/// A file's bytes, or why there are none, if it is no larger than `noun` may be.
pub async fn read(file: &File, limit: usize, noun: &str) -> Result<Vec<u8>, String> {
    if file.size() > limit as f64 {
        return Err(format!("it is larger than the {} MB that {noun} may be", limit >> 20));
    }
    read_as_bytes(&file.clone().into()).await.map_err(|_| "it could not be read; is it a folder?".into())
}

/// Makes an asset of a copy of a file, which may then be moved or changed.
pub async fn add(file: &File, noun: &str) -> Result<Asset, String> {
    let content = read(file, MAX_ASSET_BYTES, noun).await?;
    let asset = Asset::new(&file.name(), &file.type_(), &content);
    hold(&asset, &content);
    Ok(asset)
}

/// Refuses a new asset with which a design's file would be too large to open again.
pub async fn check_room(design: &Design, new: &Asset) -> Result<(), String> {
    let (mut seen, mut bytes) = (Vec::new(), 0.0);
    for asset in design.assets().map(|(_, asset)| asset).chain([new]) {
        if !seen.contains(&asset.key) {
            seen.push(asset.key);
            bytes += content(asset.key).await.map_or(0.0, |blob| blob.size());
        }
    }
    if bytes > MAX_ASSETS_BYTES as f64 {
        return Err(format!(
            "a project's pictures, videos and music may have {} MB together; remove some first",
            MAX_ASSETS_BYTES >> 20
        ));
    }
    Ok(())
}

/// Takes the assets out of a bundle.
pub fn unbundle(bundle: Bundle) -> Design {
    for (_, asset) in bundle.design.assets() {
        bundle.contents.get(&asset.key).inspect(|content| hold(asset, content));
    }
    bundle.design
}

/// Those of these assets that this tab holds.
pub fn held(keys: &[AssetKey]) -> Vec<(AssetKey, Blob)> {
    HELD.with_borrow(|held| keys.iter().filter_map(|key| Some((*key, held.get(key)?.clone()))).collect())
}

/// An asset's content, if this browser has it.
pub async fn content(key: AssetKey) -> Option<Blob> {
    if let Some((_, blob)) = held(&[key]).pop() {
        return Some(blob);
    }
    let blob = library::read_asset(key).await?;
    HELD.with_borrow_mut(|held| held.insert(key, blob.clone()));
    Some(blob)
}

/// A design with its assets, and those that this browser does not have.
pub async fn bundle(design: &Design) -> (Bundle, Vec<Asset>) {
    bundle_within(design, f64::MAX).await
}

/// The same, but one that has more bytes than this counts as missing.
pub async fn bundle_within(design: &Design, most: f64) -> (Bundle, Vec<Asset>) {
    let (mut bundle, mut missing) = (Bundle::from(design.clone()), Vec::new());
    for (_, asset) in design.assets() {
        // Many layers may play one clip.
        if bundle.contents.contains_key(&asset.key) || missing.contains(asset) {
            continue;
        }
        match async { read_as_bytes(&content(asset.key).await.filter(|blob| blob.size() <= most)?.into()).await.ok() }
            .await
        {
            Some(bytes) => _ = bundle.contents.insert(asset.key, bytes),
            None => missing.push(asset.clone()),
        }
    }
    (bundle, missing)
}

/// [`content`] in memory.
pub async fn bytes(key: AssetKey) -> Option<Vec<u8>> {
    read_as_bytes(&content(key).await?.into()).await.ok()
}
