//! What every chore needs: the project's folders, running commands, and getting the programs they call.

pub mod toolchain;
pub mod wine;

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, io, thread};

/// The result of a chore, or of one of its steps.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The root of the workspace.
pub fn root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}

/// A folder under `target/` for a chore's output, made if need be.
pub fn output_folder(name: &str) -> Outcome<PathBuf> {
    let folder = root().join("target").join(name);
    fs::create_dir_all(&folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    Ok(folder)
}

/// The cargo that is running this, in the root of the workspace.
pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

/// Builds the command line without optimisation, and gives its path.
pub fn debug_viager() -> Outcome<PathBuf> {
    run(cargo().args(["build", "--quiet", "--package", "viager-cli"]))?;
    Ok(root().join("target/debug/viager"))
}

/// The basis and the policies of a small, realistic closing.
pub fn closing() -> (PathBuf, PathBuf) {
    (root().join("benches/closing/basis.toml"), root().join("tests/faults/inputs/closing.csv"))
}

/// Fails unless the chores were asked to install what they lack, as they are in CI.
pub fn may_install(what: &str) -> Outcome {
    match ["VIAGER_INSTALL", "CI"].iter().any(|name| {
        env::var_os(name).is_some_and(|set| !set.is_empty() && set != "0" && set != "false")
    }) {
        true => Ok(()),
        false => {
            Err(format!("this needs {what}. Set VIAGER_INSTALL=1 to have it installed").into())
        }
    }
}

/// Runs a command, which must be there and succeed. It prints where this program does.
pub fn run(command: &mut Command) -> Outcome {
    let status = command.status().map_err(|error| cannot_run(command, &error))?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("`{}` failed with {status}", line(command)).into())
    }
}

/// Runs a command, which must be there and succeed, and returns its standard output.
///
/// Its standard error is shown only in a failure.
pub fn capture(command: &mut Command) -> Outcome<String> {
    capture_within(command, Duration::MAX)
}

/// Like [`capture`], but stops the command and fails once it has run for `limit`.
pub fn capture_within(command: &mut Command, limit: Duration) -> Outcome<String> {
    capture_fed(command, Stdio::null(), limit)
}

/// Like [`capture_within`], with something on the command's standard input.
pub fn capture_fed(command: &mut Command, input: Stdio, limit: Duration) -> Outcome<String> {
    let Finished { status, stdout, stderr } = finish_fed(command, input, limit)?;
    if status.success() {
        return Ok(stdout);
    }
    Err(format!(
        "`{}` failed with {status}\n{}{}",
        line(command),
        last_lines(&stdout),
        last_lines(&stderr)
    )
    .into())
}

/// How a command ended, and what it printed.
pub struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command that may fail, but must be there and end within `limit`.
pub fn finish_within(command: &mut Command, limit: Duration) -> Outcome<Finished> {
    finish_fed(command, Stdio::null(), limit)
}

fn finish_fed(command: &mut Command, input: Stdio, limit: Duration) -> Outcome<Finished> {
    // Files, because a pipe stays open for as long as any server that the command starts, such as Wine's.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(input).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let mut child = command.spawn().map_err(|error| cannot_run(command, &error))?;
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(Finished { status, stdout: text_of(stdout)?, stderr: text_of(stderr)? });
        }
        thread::sleep(Duration::from_millis(10));
    }
    child.kill()?;
    child.wait()?;
    Err(format!(
        "`{}` was stopped after {limit:?}\n{}",
        line(command),
        last_lines(&text_of(stderr)?)
    )
    .into())
}

fn text_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn last_lines(text: &str) -> String {
    let skipped = text.lines().count().saturating_sub(60);
    text.split_inclusive('\n').skip(skipped).collect()
}

fn line(command: &Command) -> String {
    let words = [command.get_program()].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

fn cannot_run(command: &Command, error: &io::Error) -> String {
    format!("cannot run {}: {error}", command.get_program().display())
}

/// Fails unless a program printed these lines. One that ends in an ellipsis may go on in any way.
pub fn expect(printed: &str, expected: &str) -> Outcome {
    let agree = |(line, expected): (&str, &str)| match expected.strip_suffix('…') {
        Some(start) => line.starts_with(start),
        None => line == expected,
    };
    if printed.lines().count() == expected.lines().count()
        && printed.lines().zip(expected.lines()).all(agree)
    {
        return Ok(());
    }
    Err(format!("an example printed\n{printed}\nand not\n{expected}").into())
}

/// A program, and the Debian packages that provide it.
#[derive(Clone, Copy)]
pub struct Program {
    /// Its name on the `PATH`, or the absolute path of a file.
    pub name: &'static str,
    pub packages: &'static [&'static str],
}

impl Program {
    /// A command that runs the program, which must be there or be [installed](ensure).
    pub fn command(self) -> Outcome<Command> {
        ensure(&[self])?;
        Ok(Command::new(self.name))
    }

    fn is_installed(self) -> bool {
        // Joining an absolute path gives that path.
        env::split_paths(&env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join(self.name).exists())
    }
}

/// Says what to install for the programs that are missing, or installs it if root has [asked](may_install).
pub fn ensure(programs: &[Program]) -> Outcome {
    let missing = || programs.iter().filter(|program| !program.is_installed());
    // A program may be there while another chore is still installing the rest of its package.
    let _turn = lock("apt")?;
    if missing().next().is_none() {
        return Ok(());
    }
    let packages: Vec<_> = missing().flat_map(|program| program.packages).copied().collect();
    let is_root = capture(Command::new("id").arg("-u")).is_ok_and(|user| user.trim() == "0");
    if !packages.is_empty()
        && is_root
        && may_install("").is_ok()
        && (Program { name: "apt-get", packages: &[] }).is_installed()
    {
        eprintln!("installing {}", packages.join(" "));
        capture(Command::new("apt-get").arg("update"))?;
        let install =
            ["install", "--yes", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=300"];
        capture(
            Command::new("apt-get")
                .args(install)
                .args(&packages)
                .env("DEBIAN_FRONTEND", "noninteractive"),
        )?;
    }
    let names: Vec<_> = missing().map(|program| program.name).collect();
    if names.is_empty() {
        return Ok(());
    }
    let (names, packages) = (names.join(", "), packages.join(" "));
    Err(format!("cannot find {names}. On Debian, run: sudo apt-get install --no-install-recommends {packages}").into())
}

/// The project's folder in the user's cache, which every checkout shares.
fn cache() -> Outcome<PathBuf> {
    let user =
        env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let user = user
        .or_else(|| Some(env::home_dir()?.join(".cache")))
        .ok_or("set HOME or XDG_CACHE_HOME")?;
    let folder = user.join("viager-xtask");
    fs::create_dir_all(&folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    Ok(folder)
}

/// Waits until no other thread or process holds `name`, and holds it until the file is dropped.
fn lock(name: &str) -> Outcome<File> {
    let file = File::create(cache()?.join(format!("{name}.lock")))?;
    file.lock()?;
    Ok(file)
}

/// The cache's folder `name`. If it is missing, half-made or made to another `recipe`, `fill` gets it empty.
pub fn cached(name: &str, recipe: &str, fill: impl FnOnce(&Path) -> Outcome) -> Outcome<PathBuf> {
    let _turn = lock(name)?;
    let folder = cache()?.join(name);
    let stamp = folder.join(".recipe");
    if !fs::read_to_string(&stamp).is_ok_and(|made| made == recipe) {
        eprintln!("making {}", folder.display());
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        fill(&folder)?;
        fs::write(stamp, recipe)?;
    }
    Ok(folder)
}

/// The `bin` folder of a cached Python virtual environment that has these packages, such as `mpmath==1.3.0`.
pub fn python_environment(name: &str, packages: &[&str]) -> Outcome<PathBuf> {
    let python = Program { name: "python3", packages: &["python3", "python3-venv"] };
    let version = capture(python.command()?.arg("--version"))?;
    let folder =
        cached(&format!("python-{name}"), &format!("{version}{}", packages.join(" ")), |folder| {
            may_install(&format!("a Python environment with {}", packages.join(" ")))?;
            capture(python.command()?.args(["-m", "venv"]).arg(folder))?;
            capture(
                Command::new(folder.join("bin/pip")).args(["install", "--quiet"]).args(packages),
            )
            .map(drop)
        })?;
    Ok(folder.join("bin"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        command
    }

    #[test]
    fn a_failure_shows_the_command_its_status_and_what_it_said() {
        assert_eq!(capture(&mut shell("echo out; echo aside >&2")).unwrap(), "out\n");
        let error = capture(&mut shell("echo why >&2; exit 3")).unwrap_err().to_string();
        assert_eq!(error, "`sh -c echo why >&2; exit 3` failed with exit status: 3\nwhy\n");
    }

    #[test]
    fn a_command_that_does_not_end_is_stopped() {
        let error =
            capture_within(&mut shell("exec sleep 600"), Duration::from_millis(20)).unwrap_err();
        assert!(error.to_string().contains("was stopped after 20ms"), "{error}");
    }
}
