//! `render` on a folder of certificates: the project's units, and a page for each.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use tycert_schema::Certificate;

use super::render::{PictureArgs, ViewArgs};
use super::{Exit, Failure, Input, Outcome, Progress, Replacement, accept, display_name, folder};
use crate::explain::link::{Breach, breaches};
use crate::{Format, Linker, Project, RenderOptions, Status, render, render_project};

/// A certificate, with the name of its file less the extension.
type Unit = (String, Certificate);

/// Draws the units of a folder, or with `--def Unit.name` one derivation.
pub fn run(folder: &Path, picture: &PictureArgs, view: &ViewArgs) -> Outcome {
    let options = view.options(picture)?;
    let is_a_page = picture.format()? == Format::Html;
    if view.def.is_none() && view.is_given() && !is_a_page {
        let advice = "a picture of a project shows no derivation: choose one with --def Unit.name";
        return Err(Failure::new(Exit::Usage, advice));
    }
    let paths = folder::certificates(folder)?;
    let units = paths.iter().map(|path| read(path)).collect::<Outcome<Vec<_>>>()?;
    if let Some(path) = &view.def {
        return definition(&units, path, picture, options);
    }

    let progress = Progress::start("checking");
    let (statuses, fault) = judge(&paths, &units);
    let pages = match picture.file().filter(|_| is_a_page) {
        Some(index) => write_pages(&units, index, &options, &progress)?,
        None => Vec::new(),
    };
    let certificates = units.iter().zip(statuses).map(|(it, status)| (&*it.0, &it.1, status));
    let failure = fault.as_ref().map(Failure::message);
    let drawn = render_project(
        &Project { certificates: certificates.collect(), failure, pages },
        &options,
    )?;
    drop(progress);
    picture.write(&drawn)?;
    fault.map_or(Ok(()), Err)
}

fn read(path: &Path) -> Outcome<Unit> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok((name, Input::read(path)?.certificate()?))
}

/// Checks and links as `check` does. Returns how each certificate stands, and the first failure.
fn judge(paths: &[PathBuf], units: &[Unit]) -> (Vec<Status>, Option<Failure>) {
    let (mut linker, mut first) = (Linker::default(), None);
    let mut statuses = vec![Status::Valid; units.len()];
    for ((path, (_, certificate)), status) in paths.iter().zip(units).zip(&mut statuses) {
        let file = display_name(path);
        match accept(&file, certificate) {
            Ok(verdict) => linker.add(&file, &verdict),
            Err(failure) => (*status, first) = (Status::Invalid, first.or(Some(failure))),
        }
    }
    if first.is_none()
        && let Err(unlinked) = linker.link()
    {
        let all = breaches(&unlinked);
        all.iter().flat_map(Breach::at_fault).for_each(|&n| statuses[n] = Status::Unlinked);
        first = all.iter().min_by_key(|it| it.is_declined).map(Failure::from);
    }
    (statuses, first)
}

/// Draws `Unit.name`, or the whole of `Unit`.
fn definition(
    units: &[Unit],
    path: &str,
    picture: &PictureArgs,
    options: RenderOptions,
) -> Outcome {
    let within = |(file, certificate): &Unit| {
        let rest =
            path.strip_prefix(certificate.unit.as_ref().map_or(&**file, |unit| &unit.name))?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix('.') }
    };
    let found = units
        .iter()
        .filter_map(|unit| Some((unit, within(unit)?)))
        .min_by_key(|(_, rest)| rest.len());
    let Some(((file, certificate), rest)) = found else {
        let path = crate::show::name(path);
        return Err(Failure::new(
            Exit::Usage,
            format!("--def: {path} does not start with the name of a unit here"),
        ));
    };
    picture.draw(
        file,
        certificate,
        &if rest.is_empty() { options.whole() } else { options.def(rest) },
    )
}

/// Writes each unit's page in `NAME.units`, beside `NAME.html`, and returns their addresses.
fn write_pages(
    units: &[Unit],
    index: &Path,
    options: &RenderOptions,
    progress: &Progress,
) -> Outcome<Vec<String>> {
    let folder = index.with_extension("units");
    fs::create_dir_all(&folder)
        .map_err(|error| Failure::io(format_args!("create {}", display_name(&folder)), error))?;
    let options = options.clone().within_project(format!("../{}", address(index)));
    let page = |(name, certificate): &Unit| {
        progress.stage(format!("drawing {name}"));
        let path = folder.join(format!("{name}.html"));
        Replacement::write(&path, render(certificate, &options)?.bytes())?;
        Ok(format!("{}/{}", address(&folder), address(&path)))
    };
    units.iter().map(page).collect()
}

/// The last part of a path, as a part of a URL.
fn address(path: &Path) -> String {
    let mut address = String::new();
    for &byte in path.file_name().unwrap_or_default().as_encoded_bytes() {
        let _ = match byte {
            b'.' | b'_' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
                write!(address, "{}", char::from(byte))
            }
            _ => write!(address, "%{byte:02X}"),
        };
    }
    address
}
