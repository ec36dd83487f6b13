# awk -v program=NAME -f completion.awk HELP: writes a bash completion script from a program's help.
# A heading "Command NAME:" begins the help of that command. A placeholder FILE or DIR offers those, and a|b offers a and b.

function offer(placeholder) {
  if (placeholder == "FILE") return "offer=(-f)"
  if (placeholder == "DIR") return "offer=(-d)"
  return gsub(/\|/, " ", placeholder) ? "offer=(-W '" placeholder "')" : "return"
}

/^Command [a-z]+:$/ {
  command = substr($2, 1, length($2) - 1)
  commands = commands command " "
}

/^  +FILE / { takes_file[command] = 1 }

# The flags and the placeholder are parted from the description by two spaces, and a wrapped description lies deeper.
match($0, /^ +-/) && RLENGTH <= 12 {
  line = substr($0, RLENGTH)
  gsub(/, */, " ", line)
  sub(/  .*/, "", line)
  count = split(line, words, " ")
  for (first = 1; first <= count && words[first] ~ /^-/; ++first) flags[command] = flags[command] words[first] " "
  for (i = 1; i < first && first <= count; ++i) {
    cases = cases "    '" command " " words[i] "') " offer(words[first]) " ;;\n"
  }
}

END {
  print "# shellcheck shell=bash\n# Completion for " program ", made from its help.\n_" program "() {\n  local offer command="
  if (commands != "") print "  ((COMP_CWORD == 1)) || command=${COMP_WORDS[1]}"
  printf "  case \"$command $3\" in\n%s", cases
  count = split(commands, names, " ")
  names[count + 1] = ""
  for (i = 1; i <= count + 1; ++i) {
    name = names[i]
    pattern = name == "" ? "*" : "'" name " '*"
    files = takes_file[name] ? "; [[ $2 == -* ]] || offer=(-f)" : ""
    print "    " pattern ") offer=(-W '" (name == "" ? commands : "") flags[name] "')" files " ;;"
  }
  print "  esac\n  mapfile -t COMPREPLY < <(compgen \"${offer[@]}\" -- \"$2\")\n}"
  print "complete -o filenames -F _" program " " program " " program "-mpi"
}
