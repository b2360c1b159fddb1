//! Parses `maps/` ahead of time, so that a command need not before it can send its first byte.
//!
//! Each file is written to `$OUT_DIR/maps` in the form that `src/input/document/packed.rs` reads
//! and describes.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use toml::de::{DeTable, DeValue};

type Outcome = Result<(), Box<dyn Error>>;

fn main() {
    println!("cargo::rerun-if-changed=maps");
    let target = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("maps");
    // A map that has been removed must go too. On a first build there is nothing to remove.
    let _ = fs::remove_dir_all(&target);
    if let Err(error) = pack_folder(Path::new("maps"), &target) {
        panic!("{error}");
    }
}

fn pack_folder(source: &Path, target: &Path) -> Outcome {
    fs::create_dir_all(target)?;
    for entry in fs::read_dir(source)? {
        let entry = entry?;
        let (from, to) = (entry.path(), target.join(entry.file_name()));
        if from.is_dir() {
            pack_folder(&from, &to)?;
        } else if from.extension() == Some("toml".as_ref()) {
            pack_file(&from, &to).map_err(|error| format!("{}: {error}", from.display()))?;
        }
    }
    Ok(())
}

fn pack_file(source: &Path, target: &Path) -> Outcome {
    let text = fs::read_to_string(source)?;
    let mut packed = Packed::default();
    packed.table(DeTable::parse(&text)?.get_ref())?;
    let mut bytes = u32::try_from(packed.texts.len())?.to_le_bytes().to_vec();
    bytes.extend(packed.texts.as_bytes());
    bytes.extend(packed.tree);
    Ok(fs::write(target, bytes)?)
}

#[derive(Default)]
struct Packed {
    texts: String,
    tree: Vec<u8>,
}

impl Packed {
    fn count(&mut self, count: usize) -> Outcome {
        self.tree.extend(u32::try_from(count)?.to_le_bytes());
        Ok(())
    }

    fn text(&mut self, text: &str) -> Outcome {
        self.count(text.len())?;
        self.texts.push_str(text);
        Ok(())
    }

    fn table(&mut self, table: &DeTable<'_>) -> Outcome {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        self.count(entries.len())?;
        for (key, value) in entries {
            self.text(&key.get_ref().trim().to_lowercase())?;
            self.value(key.span().start, value.get_ref())?;
        }
        Ok(())
    }

    fn value(&mut self, offset: usize, value: &DeValue<'_>) -> Outcome {
        self.count(offset)?;
        match value {
            DeValue::String(text) => {
                self.tree.push(b's');
                self.text(text)
            }
            DeValue::Boolean(flag) => {
                self.tree.extend([b'b', u8::from(*flag)]);
                Ok(())
            }
            DeValue::Integer(number) => {
                self.tree.push(b'i');
                let number = i64::from_str_radix(number.as_str(), number.radix())?;
                self.tree.extend(number.to_le_bytes());
                Ok(())
            }
            DeValue::Float(number) => {
                self.tree.push(b'd');
                self.text(number.as_str())
            }
            DeValue::Array(items) => {
                self.tree.push(b'l');
                self.count(items.len())?;
                for item in items {
                    self.value(item.span().start, item.get_ref())?;
                }
                Ok(())
            }
            DeValue::Table(table) => {
                self.tree.push(b't');
                self.table(table)
            }
            DeValue::Datetime(_) => Err("a date must stand in quotes".into()),
        }
    }
}
