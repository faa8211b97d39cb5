//! Reading files within bounds, and writing them atomically.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use polycert_core::{Error, Limits, printable};

/// Text takes about this many bytes for a unit of the limits, at most.
const BYTES_PER_UNIT: usize = 16;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

pub fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        printable(&path.to_string_lossy(), 200)
    }
}

/// A file, or standard input for `-`. What gzip has compressed is expanded.
pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Error> {
    let failed = |cause: io::Error| Error::input(format!("cannot read {}: {cause}", name(path)));
    let bytes = if path == Path::new("-") {
        read_within(io::stdin(), 0, limits)
    } else {
        let file = File::open(path).map_err(failed)?;
        read_within(&file, file.metadata().map_err(failed)?.len(), limits)
    };
    let too_long = || Error::Limit {
        what: format!("the size of {}", name(path)),
        name: "coefficients",
        limit: limits.coefficients,
    };
    let bytes = bytes.map_err(failed)?.ok_or_else(too_long)?;
    if !bytes.starts_with(GZIP_MAGIC) {
        return Ok(bytes);
    }
    let damaged = |cause| Error::input(format!("{} is a damaged gzip file: {cause}", name(path)));
    read_within(MultiGzDecoder::new(&bytes[..]), 0, limits)
        .map_err(damaged)?
        .ok_or_else(too_long)
}

/// All of a source that has at least `least_len` bytes, unless it has more than the limits allow.
fn read_within(source: impl Read, least_len: u64, limits: &Limits) -> io::Result<Option<Vec<u8>>> {
    let max_len = limits
        .coefficients
        .saturating_mul(BYTES_PER_UNIT)
        .saturating_add(1 << 20) as u64;
    if least_len > max_len {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(least_len as usize);
    source
        .take(max_len.saturating_add(1))
        .read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= max_len).then_some(bytes))
}

/// Fails before any work is done if an output cannot be written, or would replace another file in
/// use.
pub fn check_outputs(outputs: &[&Option<PathBuf>], inputs: &[&Path]) -> Result<(), Error> {
    let mut taken: Vec<PathBuf> = inputs.iter().map(|path| resolve(path)).collect();
    for path in outputs
        .iter()
        .filter_map(|path| path.as_deref())
        .filter(|path| !is_stream(path))
    {
        let target = resolve(path);
        if taken.contains(&target) {
            return Err(Error::input(format!(
                "{} is named twice, and writing it would lose data",
                name(path)
            )));
        }
        let probe = if target.is_dir() {
            Err(ErrorKind::IsADirectory.into())
        } else {
            tempfile::tempfile_in(folder(&target))
        };
        probe.map_err(|cause| cannot_write(path, &cause))?;
        taken.push(target);
    }
    Ok(())
}

/// Writes a whole file or nothing. No path, or `-`, is standard output.
pub fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Error> {
    match path.filter(|&path| path != Path::new("-")) {
        Some(path) if is_stream(path) => {
            fs::write(path, bytes).map_err(|cause| cannot_write(path, &cause))
        }
        Some(path) => replace(&resolve(path), bytes).map_err(|cause| cannot_write(path, &cause)),
        None => print(|out| out.write_all(bytes)),
    }
}

/// Writes to standard output. A reader may stop early.
pub fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> io::Result<()>,
) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write the result: {cause}")))
        }
        _ => Ok(()),
    }
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft =
        tempfile::Builder::new().make_in(folder(target), |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(target) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft
        .persist(target)
        .map(drop)
        .map_err(|failure| failure.error)
}

/// Devices and pipes cannot be replaced, only written to.
fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn resolve(path: &Path) -> PathBuf {
    let within_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize()
        .ok()
        .or_else(within_folder)
        .unwrap_or_else(|| path.into())
}

fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    Error::input(format!("cannot write {}: {}", name(path), cause.kind()))
}
