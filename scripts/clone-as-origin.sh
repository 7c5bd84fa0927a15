# Sourced from the root of a clone, this makes the go command fetch the module from that clone.
# It is the README's setting for git, but kept to the calling script.
module=github.com/entromatch/entromatch
export GOPRIVATE=$module GIT_CONFIG_COUNT=1
export GIT_CONFIG_KEY_0="url.file://$PWD.insteadOf" GIT_CONFIG_VALUE_0=https://$module
