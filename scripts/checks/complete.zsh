# Usage: zsh -f complete.zsh FOLDER LINE
# Types LINE and a tab into an interactive zsh that has FOLDER's completions, and prints the result.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload compinit; compinit -u -D"
zpty -w shell 'show() { print -r -- "<<""$BUFFER>>" }; zle -N show; bindkey "^T" show; print REA""DY'
zpty -r shell output '*READY*'
zpty -w -n shell "$2"$'\t\x14'
zpty -r shell output '*<<*>>*'
zpty -d shell
print -r -- ${${output##*<<}%%>>*}
