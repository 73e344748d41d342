#!/bin/bash
# SPDX-License-Identifier: GPL-3.0-or-later
# ./bootstrap with stand-ins for each package manager, and a Readline off the default path.
# shellcheck disable=SC2016 # the stand-ins expand their own arguments
# shellcheck source=tests/shell_support.sh
. "$REGRETLAB_SOURCE/tests/shell_support.sh"
unset MAKEFLAGS BUILD_FOLDER PKG_CONFIG_PATH

# stand_in NAME SCRIPT
stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

while read -r manager expected; do
    rm -rf bin build installed calls
    mkdir bin build
    cp "$REGRETLAB_SOURCE/bootstrap" .
    touch configure build/Makefile
    for tool in cat dirname grep mkdir sed tr; do ln -s "$(command -v $tool)" bin; done
    for tool in make autoconf automake; do stand_in $tool :; done
    stand_in cc '! grep -q glpk.h || [ -f installed ]'
    stand_in id 'echo 1000'
    stand_in sudo 'printf "sudo " >>calls; "$@"'
    stand_in env 'shift; "$@"'
    stand_in pkg-config 'case $2 in gsl | readline) [ -f installed ] ;; cmocka) false ;; esac'
    stand_in "$manager" "[ \$1 != --prefix ] || exit 0; echo $manager \"\$@\" >>calls; : >installed"
    check "$manager builds without cmocka" exits_with 0 env PATH="$PWD/bin" ./bootstrap build
    check "$manager is asked for what is missing" grep -qx "$expected" calls
    check "$manager and the tests" exits_with 1 env PATH="$PWD/bin" ./bootstrap check
    check "name what they still lack" grep -q "Please install.*cmocka" err
done <<'END'
apt-get sudo apt-get install .* libgsl-dev libglpk-dev libreadline-dev
dnf sudo dnf install -y gsl-devel glpk-devel readline-devel
pacman sudo pacman -S --needed --noconfirm gsl glpk readline
brew brew install gsl glpk readline
END

# As Homebrew has it: only the keg has Readline's flags.
keg=$PWD/brew/opt/readline
mkdir -p "$keg/lib/pkgconfig" "$keg/include/readline" private
echo '#error the keg was used' >"$keg/include/readline/readline.h"
printf 'Name: r\nDescription: r\nVersion: 8.2\nCflags: -I%s\nLibs: -lreadline\n' "$keg/include" \
    >"$keg/lib/pkgconfig/readline.pc"
stand_in brew "echo '$PWD/brew'"
mv bin/brew private
if [ ! -f "$REGRETLAB_SOURCE/config.status" ]; then
    check "configure" exits_with 0 env PATH="$PWD/private:$PATH" "$REGRETLAB_SOURCE/configure"
    check "uses the keg's headers" grep -q 'the keg was used' <(make src/tui/prompt.o 2>&1)
fi
finish
