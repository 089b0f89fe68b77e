-- What is installed works without the checkout, and C programs can build against it.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

if t.sanitized then t.skip("a sanitized build is not for installing") end

local PROGRAM = t.read(t.root .. "/docs/library.md"):match("```c\n(.-)```")

local function builds_with_cmake(name, finding, flags)
    t.must("mkdir " .. name)
    t.write(name .. "/main.c", PROGRAM)
    t.write(name .. "/CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(user C)\n" .. finding
        .. "\nadd_executable(user main.c)\ntarget_link_libraries(user PRIVATE weir::weir)\n")
    t.must(("cmake -S %s -B %s/build %s && cmake --build %s/build -j 2"):format(name, name, flags, name))
    t.has(t.must(name .. "/build/user"), "3 (between 1 and 3)")
end

test("a copy of the checkout is built, installed and removed", function()
    t.must([[mkdir checkout && cd "$WEIR_ROOT" && cp -R CMakeLists.txt README.md src lua samples docs "$OLDPWD/checkout"]])
    t.must("cd checkout && git init -q && git add . && git -c user.name=test -c user.email=test commit -qm copy && git clone -q --bare . ../weir.git")
    t.must("cmake -S checkout -B checkout/build -DWEIR_TESTS=OFF -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-DNDEBUG && cmake --build checkout/build -j 2")
    t.must("cmake --install checkout/build --prefix \"$PWD/first\" && mv first usr")
    if t.installed("dpkg-shlibdeps") then
        t.must("cd checkout/build && cpack")
        t.has(t.must("dpkg-deb -c checkout/build/weir_*.deb"), "usr/bin/weir", "man1/weir.1", "completions/weir", "weir.pc", "lua/5.4/weir.so")
        local depends = t.must("dpkg-deb -f checkout/build/weir_*.deb Depends")
        t.has(depends, "libreadline", "libexpat")
        t.lacks(depends, "libigraph")
    end
    t.must("rm -rf checkout")
end)

test("the installed program runs a lesson and a sample", function()
    t.has(t.must("usr/bin/weir -e 'lesson forest' samples/tour.lua usr/share/weir/lessons/limits.lua"), "union-find", "17 to 30")
    expect(t.must([[LUA_CPATH='usr/lib/lua/5.4/?.so' lua5.4 -e 'print(require("weir").exec("gen petersen; mincut").value)']]), "3\n")
    t.has(t.must("bash -c '. usr/share/bash-completion/completions/weir; COMP_WORDS=(weir --max); COMP_CWORD=1; _weir; echo $COMPREPLY'"), "--max-memory")
    for option in t.must("usr/bin/weir --help"):gmatch(" %-%-([%a-]+)") do
        t.has(t.read("usr/share/man/man1/weir.1"):gsub("\\%-", "-"), option)
    end
end)

-- The other tests run with assertions on, and a user's build has them off.
test("without assertions it gives the released answers", function()
    t.must([[mkdir released && cd released && WEIR=$OLDPWD/usr/bin/weir && weir "$WEIR_ROOT/tests/lua/released_test.lua"]])
end)

test("the program in the docs builds three ways", function()
    t.write("main.c", PROGRAM)
    t.has(t.must([[export PKG_CONFIG_PATH=$(dirname "$(find "$PWD/usr" -name weir.pc)")
        cc main.c $(pkg-config --cflags --libs weir) -o user && LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./user]]), "3 (between 1 and 3)")
    builds_with_cmake("found", "find_package(weir 1 REQUIRED)", '-DCMAKE_PREFIX_PATH="$PWD/usr"')
    builds_with_cmake("fetched", "include(FetchContent)\nFetchContent_Declare(weir GIT_REPOSITORY ${URL} GIT_TAG HEAD)\n"
        .. "FetchContent_MakeAvailable(weir)", '-DURL="file://$PWD/weir.git"')
end)
