# Bash completion for marcmend. The options come from the program's own --help.

_marcmend() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]} choices
    # Bash makes a word of the = in --option=value.
    if [[ $word == = ]]; then
        word=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    # In a list, only the last item is completed.
    local earlier=${word%"${word##*,}"}
    word=${word##*,}
    case $COMP_CWORD,$command,$option,$word in
    1,*) choices="fix check explain holdings calibrate codes --help --version" ;;
    *,holdings,--to,*) choices="csv jsonl" ;;
    *,--from,* | *,--to,*) choices="iso2709 marcxml marcxchange line mrk json jsonl" ;;
    *,--log-format,*) choices="text csv jsonl" ;;
    *,--level,*) choices="shared local" ;;
    *,--profile,*) choices="auto comarc unimarc" ;;
    *,--fail-on,*) choices="error warning never" ;;
    *,--repair,*) choices="997m-binding embedded-designation 998c-malformed all" ;;
    *-charset,*) choices="UTF-8 ISO5426 MARC-8 ISO6937 CP1250 CP1251 CP852 CP866 KOI8-R ISO-8859-2" ;;
    *,*,*,-*) choices=$("${COMP_WORDS[0]}" "$command" --help 2>/dev/null | sed -n 's/^  .\{4\}\(--[a-z-]*\).*/\1/p') ;;
    *,--ignore,* | *,codes,*,*) choices=$("${COMP_WORDS[0]}" codes 2>/dev/null | cut -d ' ' -f 1) ;;
    *) return ;;
    esac
    mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$choices" -- "$word")
}

complete -o default -F _marcmend marcmend
