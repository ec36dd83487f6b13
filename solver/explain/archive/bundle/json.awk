# Turns the checker's log into one JSON object, for check.sh --json. The variable `status` is the checker's exit status.
# The log holds none of a user's text, so nothing needs escapes.

function quoted(text) {
  return text == "" ? "null" : "\"" text "\""
}

function with_set(list) {
  return list (list == "" ? "" : ", ") "{\"remaining\": " $3 ", \"size\": " $4 "}"
}

BEGIN { resumed = "false" }
/^c sortcheck-min / { version = substr($0, length("c ") + 1) }
/^c certificate / { sha256 = $NF }
/^c P has / { start = substr($0, length("c P has ") + 1) }
/^c resumed/ { resumed = "true" }
/^c layer / { layers = with_set(layers) }
/^c obligations / { obligations = with_set(obligations) }
/^c used / { seconds = $3 / 1000 }
/^s / {
  verdict = $2
  statement = substr($0, length("s " verdict " ") + 1)
}

END {
  if (status != 0) error = "the checker ended with status " status "; standard error has the cause"
  printf "{\"verdict\": %s, \"statement\": %s, \"error\": %s, ", quoted(verdict), quoted(statement), quoted(error)
  printf "\"sha256\": %s, \"version\": %s, \"start\": %s, ", quoted(sha256), quoted(version), quoted(start)
  printf "\"resumed\": %s, \"seconds\": %.3f, ", resumed, seconds
  printf "\"layers\": [%s], \"obligations\": [%s]}\n", layers, obligations
}
