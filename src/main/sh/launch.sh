# Starts the command line with "$@". Both launchers end here, having set home, java, jar, libraries,
# cache (a folder, or empty) and fail.

case $home in
  *:*) fail "Java cannot run from $home; move it to a path without a colon" ;;
esac

# In the C locale, Java cannot open a file whose name is not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
  C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

# Any word counts, wherever it stands: a wrong guess only makes the start a little slower.
# Java hashes and decrypts several times faster with its second compiler, so bulk work keeps that.
long='' bulk=''
for word in "$@"; do
  case $word in
    serve | chain | demo | restore | export | audit | trace | evidence | fingerprint) long=yes ;;
    fetch | follow | publish | report | lookup | --file* | --sealed*) bulk=yes ;;
  esac
done

# Saves the classes that short commands load, parsed. Java crashes on half an archive, so it gets
# its name only when whole. A failure is remembered, and commands then run without one.
make_archive() {
  mkdir -p "$cache" && [ -w "$cache" ] || return 0
  find "$cache/." ! -name . -prune -name 'classes-*' -mtime +30 -exec rm -f {} + || true
  if JAVA_TOOL_OPTIONS='' JDK_JAVA_OPTIONS='' _JAVA_OPTIONS='' "$java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC \
    "-XX:ArchiveClassesAtExit=$archive.$$" -cp "$jar:$libraries" org.attestream.cli.Rehearsal &&
    [ -s "$archive.$$" ]; then
    sync "$archive.$$" || true
    mv -f "$archive.$$" "$archive"
  else
    rm -f "$archive.$$"
    touch "$archive.failed"
  fi
}

# Java's HTTP client hands a download from thread to thread, by default 16 KiB at a time.
buffer=''
[ -z "$bulk" ] || [ -n "$long" ] || buffer=-Djdk.httpclient.bufsize=262144

set -f # JAVA_OPTS is split into words, but not matched against file names.
# shellcheck disable=SC2086
set -- "-Dattestream.home=$home" $buffer ${JAVA_OPTS:-} -cp "$jar:$libraries" org.attestream.cli.Main "$@"

[ -n "$long$bulk" ] || set -- -XX:TieredStopAtLevel=1 "$@"
case "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" in
  *GC*) ;; # Java refuses to start with two collectors.
  *) if [ -n "$long" ]; then set -- -XX:+UseParallelGC "$@"; else set -- -XX:+UseSerialGC "$@"; fi ;;
esac

if [ -z "$long" ]; then
  # An archive fits one Java and one build in one place. Java checks that too, and ignores a misfit.
  if [ -n "$cache" ] && fit=$(LC_ALL=C ls -iLn "$(command -v "$java")" "$jar" | cksum); then
    archive=$cache/classes-${fit%% *}.jsa
    [ -e "$archive" ] || [ -e "$archive.failed" ] || make_archive >/dev/null 2>&1 </dev/null || true
    [ ! -f "$archive" ] || set -- "-XX:SharedArchiveFile=$archive" '-Xlog:cds*=off' "$@"
  fi
fi

exec "$java" "$@"
