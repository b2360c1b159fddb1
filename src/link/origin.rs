//! Whether a controller is at the other end, which every form of output must show.

use serde::ser::{Serialize, SerializeMap, Serializer};

/// Where values came from. The later, the less they have to do with a real controller.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum Origin {
    #[default]
    Real,
    /// A dump.
    Replay,
    Simulated,
}

impl Origin {
    /// The word that marks values which are not a real controller's present ones.
    pub fn mark(self) -> Option<&'static str> {
        match self {
            Self::Real => None,
            Self::Replay => Some("replay"),
            Self::Simulated => Some("simulated"),
        }
    }

    /// The origin whose mark stands in a text.
    pub fn marked_in(text: &str) -> Self {
        for origin in [Self::Simulated, Self::Replay] {
            if let Some(mark) = origin.mark()
                && text.contains(mark)
            {
                return origin;
            }
        }
        Self::Real
    }

    /// As in ` (simulated)`, to end a line with.
    pub fn suffix(self) -> String {
        match self.mark() {
            Some(mark) => format!(" ({mark})"),
            None => String::new(),
        }
    }
}

/// Flattened into an object, it adds `"simulated": true`, `"replay": true` or nothing.
impl Serialize for Origin {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        if let Some(mark) = self.mark() {
            fields.serialize_entry(mark, &true)?;
        }
        fields.end()
    }
}
