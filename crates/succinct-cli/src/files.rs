//! Writing a file so that it appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use succinct_automata::formats::WriteError;
use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::is_standard;
use crate::signals;
use crate::terminal::write_to;

/// The most links that are followed, as in Linux.
const MAX_LINKS: usize = 40;

/// What a path stands for, once its links are followed.
enum Place {
    Stdout,
    Stderr,
    /// A device, a pipe, or a file that the caller holds open. It cannot be replaced, and must not be.
    Stream,
    /// A file, which need not exist yet.
    File(PathBuf),
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Place {
    fn of(path: &Path) -> io::Result<Self> {
        if is_standard(path) {
            return Ok(Self::Stdout);
        }
        let descriptors = fs::canonicalize("/dev/fd").ok();
        let mut path = path.to_owned();
        for _ in 0..MAX_LINKS {
            if descriptors.is_some() && fs::canonicalize(folder_of(&path)).ok() == descriptors {
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") => Self::Stdout,
                    Some("2") => Self::Stderr,
                    _ => Self::Stream,
                });
            }
            match fs::symlink_metadata(&path) {
                Ok(entry) if entry.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
                Ok(entry) if !entry.is_file() => return Ok(Self::Stream),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links run in a circle"))
    }
}

/// Whether a path stands for an ordinary file, beside which another can be put.
pub fn is_ordinary(path: &Path) -> bool {
    matches!(Place::of(path), Ok(Place::File(_)))
}

/// Files that are written beside their places, and moved there once all of them are complete.
#[derive(Default)]
pub struct Files(Vec<(NamedTempFile, PathBuf)>);

impl Files {
    pub fn write(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<(), WriteError>,
    ) -> Result<(), Failure> {
        let attempt = || match Place::of(path)? {
            Place::Stdout => write_to(io::stdout().lock(), write),
            Place::Stderr => write_to(io::stderr().lock(), write),
            Place::Stream => write_to(File::options().append(true).open(path)?, write),
            Place::File(place) => {
                let file = self.create_beside(place)?;
                write(file)?;
                // Otherwise a crash could leave the new name on a file whose content never reached the disk.
                Ok(file.sync_all()?)
            }
        };
        match attempt() {
            // The reader has seen enough, as `head` does.
            Err(WriteError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.map_err(|error| {
                Failure::writing(
                    if is_standard(path) { "stdout".into() } else { path.to_string_lossy() },
                    &error,
                )
            }),
        }
    }

    fn create_beside(&mut self, place: PathBuf) -> io::Result<&mut File> {
        let mut unfinished = signals::unfinished();
        let file = tempfile::Builder::new()
            .prefix(".succinct-")
            .make_in(folder_of(&place), |path| File::create_new(path))?;
        if let Ok(existing) = fs::metadata(&place) {
            file.as_file().set_permissions(existing.permissions())?;
        }
        unfinished.files.push(file.path().to_owned());
        Ok(self.0.push_mut((file, place)).0.as_file_mut())
    }

    /// A signal comes before all of the files are moved, or after.
    pub fn commit(self) -> Result<(), Failure> {
        let mut unfinished = signals::unfinished();
        for (file, place) in self.0 {
            unfinished.files.retain(|path| path != file.path());
            file.persist(&place).map_err(|error| Failure::at(place.display(), error.error))?;
        }
        Ok(())
    }
}
