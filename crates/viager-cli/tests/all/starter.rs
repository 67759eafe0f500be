//! What a new user runs first: `viager example`, `viager completions` and `viager man`.

use crate::support::{Folder, column};

#[test]
fn every_command_that_the_example_suggests_runs_without_a_note() {
    let folder = Folder::with(&[]);
    let told = folder.ok("example").out;
    let commands: Vec<_> = told.lines().filter_map(|line| line.strip_prefix("  viager ")).collect();
    assert_eq!(commands.len(), 5, "{told}");
    for command in commands {
        let ran = folder.ok(command);
        assert!(!ran.out.is_empty() && !ran.err.contains("note:"), "{command}: {}", ran.err);
    }
}

#[test]
fn the_example_goes_to_a_new_folder_and_is_valued_from_outside_it() {
    let folder = Folder::with(&[]);
    assert!(folder.ok("example 'my files/first'").out.contains("in the folder my files/first:"));
    let command = "value 'my files/first/policies.csv' --basis 'my files/first/basis.toml'";
    assert_eq!(column(&folder.ok(command).out, "reserve").len(), 6);
}

#[test]
fn the_example_overwrites_nothing_and_leaves_no_part_of_itself() {
    let folder = Folder::with(&[("mortality.csv", "mine")]);
    folder.fails("example", 1, &["mortality.csv: is already there", "viager example starter"]);
    folder.fails("example mortality.csv", 1, &["mortality.csv: cannot be written"]);
    assert_eq!(folder.read("mortality.csv"), "mine");
    assert!(!folder.path("policies.csv").exists());
}

#[test]
fn each_shell_gets_the_commands_and_the_flags() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = folder.ok(&format!("completions {shell}")).out;
        assert!(script.contains("decrements") && script.contains("premium-term"), "{shell}");
    }
    folder.fails("completions bsh", 2, &["bash"]);
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_a_command_a_flag_and_a_name() {
    let folder = Folder::with(&[]);
    folder.write("viager.bash", folder.ok("completions bash").out);
    for (typed, offered) in [
        ("val", "value"),
        ("value --premium-fr", "--premium-frequency"),
        ("calc annuity --timing ar", "arrears"),
    ] {
        let script = format!(
            "source viager.bash; COMP_WORDS=(viager {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _viager viager ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[*]}}"
        );
        let mut bash = std::process::Command::new("bash");
        let output = bash.args(["-c", &script]).current_dir(folder.path("")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), offered);
    }
}

#[test]
fn the_man_page_names_a_page_for_each_command() {
    let folder = Folder::with(&[]);
    let page = folder.ok("man").out;
    let commands: Vec<_> = page
        .lines()
        .filter_map(|line| line.strip_prefix(r"viager\-")?.strip_suffix("(1)"))
        .collect();
    assert!(commands.contains(&"value") && !commands.contains(&"surface"), "{page}");
    for command in commands {
        assert!(
            folder.ok(&format!("man {command}")).out.contains(&format!(".TH viager-{command} 1"))
        );
    }
    assert!(folder.ok("man value").out.contains(r"\-\-premium\-term"));
    folder.fails("man valve", 2, &["\"valve\" is not one of value,"]);
}
