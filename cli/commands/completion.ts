import { Argument, type Command } from "commander";

/** Each script asks the command itself, so completions stay up to date. With no answer, the shell offers files. */
const SCRIPTS: Record<string, string> = {
  bash: `_agentidp() {
  local IFS=$'\\n'
  COMPREPLY=($(agentidp __complete -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null))
}
complete -o default -F _agentidp agentidp`,
  zsh: `#compdef agentidp
_agentidp() {
  local -a found=(\${(f)"$(agentidp __complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _agentidp agentidp`,
  fish: `function __agentidp_complete
  set -l current (commandline -ct)
  agentidp __complete -- (commandline -opc)[2..] "$current" 2>/dev/null
end
complete -c agentidp -a '(__agentidp_complete)'`,
};

function candidates(program: Command, earlier: string[], current: string): readonly string[] {
  let command = program;
  for (const word of earlier)
    command = command.commands.find((each) => each.name() === word || each.aliases().includes(word)) ?? command;
  const options = [...new Set([...command.options, ...program.options])];
  const awaiting = options.find(({ long, required }) => required && long === earlier.at(-1));
  if (awaiting) return awaiting.argChoices ?? [];
  if (current.startsWith("-")) return options.flatMap(({ long }) => long ?? []);
  const subcommands = command.createHelp().visibleCommands(command);
  return [...subcommands.map((each) => each.name()), ...(command.registeredArguments[0]?.argChoices ?? [])];
}

export function addCompletion(program: Command): void {
  program
    .command("completion")
    .description('print a script that completes commands: eval "$(agentidp completion bash)"')
    .addArgument(new Argument("<shell>").choices(Object.keys(SCRIPTS)))
    .action((shell: string) => console.log(SCRIPTS[shell]));

  program.command("__complete [words...]", { hidden: true }).action((typed: string[]) => {
    const current = typed.at(-1) ?? "";
    for (const word of candidates(program, typed.slice(0, -1), current))
      if (word.startsWith(current)) console.log(word);
  });
}
