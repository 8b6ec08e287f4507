# A system for `succinct learn`: it accepts the words of even length whose last letter is `b`.
while read -r word; do
    letters=$(printf %s "$word" | tr -dc ab)
    case "$((${#letters} % 2))$letters" in
        0*b) echo true ;;
        *) echo false ;;
    esac
done
