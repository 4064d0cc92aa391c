//! What the first release had and a later one has superseded. Each item is a thin conversion to its successor.
#![allow(deprecated)]

use glowbench_engine::Listed;
use glowbench_engine::scope::Scope;
use glowbench_link::{HostError, Transport};
use glowbench_project::Project;

use crate::{Device, Discovery, adopt_strips};

/// What discovery found on one output.
#[deprecated = "use `Discovery`, which has the width of a reply whose current class is unknown"]
#[derive(Clone, Debug)]
pub struct Survey {
    /// The Gen2 strips that answered.
    pub strips: Vec<Listed>,
    /// What was wrong with the bus, if discovery failed.
    pub fault: Option<String>,
    /// What was sent, with the replies as the bridge measured them.
    pub waveform: Scope,
}

impl<T: Transport> Device<T> {
    /// [`Self::find_strips`], with each output as a [`Survey`].
    #[deprecated = "use `find_strips`"]
    pub async fn discover(&mut self) -> Result<Vec<Survey>, HostError<T::Error>> {
        let survey = |Discovery { strips, fault, waveform }| {
            let strips = strips.iter().map(|strip| Listed::of(strip, Vec::new())).collect();
            Survey { strips, fault, waveform }
        };
        Ok(self.find_strips().await?.into_iter().map(survey).collect())
    }
}

/// Gives every strip that answered a place in the rig.
#[deprecated = "use `adopt_strips`"]
pub fn adopt(project: &mut Project, found: &[Vec<Listed>]) {
    project.edit_as_design(|design| adopt_strips(design, found));
}
