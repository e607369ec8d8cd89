//! `--help` and shell completions.

use crate::support::run;

#[test]
fn each_command_has_an_example_and_is_completed() {
    let help = run("--help").stdout;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(commands.contains(&"sweep"), "{help}");
    let scripts = ["bash", "zsh", "fish"].map(|shell| run(&format!("completions {shell}")).stdout);
    for command in commands {
        let help = run(&format!("{command} --help")).stdout;
        let example = help.split_once("\nExample").map_or("", |(_, example)| example);
        assert!(example.contains(&format!("streamer-evans {command}")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command) && script.contains("diffusion")));
    }
}
