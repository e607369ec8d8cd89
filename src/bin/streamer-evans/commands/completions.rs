//! `completions`: a script that completes commands and options in a shell.

use crate::failure::Outcome;
use crate::output;

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  streamer-evans completions bash > ~/.local/share/bash-completion/completions/streamer-evans
  streamer-evans completions fish > ~/.config/fish/completions/streamer-evans.fish
  streamer-evans completions zsh > \"${fpath[1]}/_streamer-evans\"")]
pub struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

impl Arguments {
    /// `Commands` is the set of commands to complete.
    pub fn run<Commands: clap::Subcommand>(self) -> Outcome {
        const NAME: &str = "streamer-evans";
        let program = clap::Command::new(NAME).version(env!("CARGO_PKG_VERSION"));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Commands::augment_subcommands(program), NAME, &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}
