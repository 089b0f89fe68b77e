-- What is installed works without the checkout, and C programs can build against it.
-- weir is compiled only once more, as a subproject. The rest is installed from the build under test.
local weir = require "weir"
local t = require "support"
local test, expect = t.test, weir.expect

if t.sanitized then t.skip("a sanitized build is not for installing") end

local has_isal = select(3, t.shell("pkg-config --exists libisal")) == 0
    and t.read(t.build .. "/CMakeCache.txt"):find("WEIR_ISAL:BOOL=ON") ~= nil

-- The main job, on a file that takes gzip, XML and the folding of Unicode to read.
local MAIN_JOB = [[
#include <stdio.h>
#include <weir.h>

static bool print_row(void *context, const weir_field *cells, size_t count)
{
    return printf("%s %g\n", cells[0].text, cells[1].number) > 0;
}

int main(void)
{
    weir *g = weir_new(1);
    if (weir_run(g, "forest", NULL) || weir_feed(g, "towns.graphml.gz", "match=text") ||
        weir_ask_rows(g, "components", NULL, 0, NULL, print_row, NULL, NULL))
        return fputs(weir_error(g), stderr), 1;
    return 0;
}
]]
local ROWS = "Köln 1\nBonn 1\nUlm 1\nOslo 2\nBergen 2\n"

t.write("main.c", MAIN_JOB)
t.write("towns.graphml", [[<graphml><graph><edge source="Köln" target="Bonn"/><edge source="KÖLN" target="Ulm"/>
<edge source="Oslo" target="Bergen"/></graph></graphml>]])
t.must("gzip towns.graphml")

local function runs_with_pkg_config(source, prefix)
    return (t.must(([[export PKG_CONFIG_PATH=$(dirname "$(find "$PWD/%s" -name weir.pc)")
        cc -std=c99 -pedantic-errors %s $(pkg-config --cflags --libs weir) -o user && LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. ./user]]):format(prefix, source)))
end

local function runs_with_cmake(name, finding, flags)
    t.must(("mkdir %s && cp main.c %s"):format(name, name))
    t.write(name .. "/CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(user C)\n" .. finding
        .. "\nadd_executable(user main.c)\ntarget_link_libraries(user PRIVATE weir::weir)\n")
    t.must(("cmake -S %s -B %s/build %s && cmake --build %s/build -j 2"):format(name, name, flags, name))
    return (t.must(name .. "/build/user"))
end

test("the installed folder can be moved, and does not point back at the checkout", function()
    t.must([[cmake --install "$WEIR_BUILD" --prefix "$PWD/first" && mv first usr]])
    expect(t.shell([[grep -rlIF -e "$WEIR_ROOT/" -e "$WEIR_BUILD/" -e "$PWD/first" usr]]), "")

    t.write("usr/share/weir/samples/only_here.txt", "a b\n")
    t.has(t.must("usr/bin/weir -e 'feed samples/only_here.txt'"), "2 vertices")
end)

test("the installed program runs a lesson and a sample", function()
    t.has(t.must("usr/bin/weir -e 'lesson forest' samples/tour.lua usr/share/weir/lessons/limits.lua"), "union-find", "17 to 30")
    expect(t.must([[LUA_CPATH='usr/lib/lua/5.4/?.so' lua5.4 -e 'print(require("weir").exec("gen petersen; mincut").value)']]), "3\n")
    t.has(t.must("bash -c '. usr/share/bash-completion/completions/weir; COMP_WORDS=(weir --max); COMP_CWORD=1; _weir; echo $COMPREPLY'"), "--max-memory")
    for option in t.must("usr/bin/weir --help"):gmatch(" %-%-([%a-]+)") do
        t.has(t.read("usr/share/man/man1/weir.1"):gsub("\\%-", "-"), option)
    end
end)

test("the installed library runs the main job, by pkg-config and by CMake", function()
    expect(runs_with_pkg_config("main.c", "usr"), ROWS)
    expect(runs_with_cmake("found", "find_package(weir 1.1 REQUIRED)", '-DCMAKE_PREFIX_PATH="$PWD/usr"'), ROWS)
end)

test("it exports what weir.h declares and nothing else", function()
    local declared, exported = {}, {}
    for name in t.read("usr/include/weir.h"):gmatch("\nWEIR_API [^(]-([%w_]+)%(") do declared[name] = true end
    for name in t.must([[nm -DP --defined-only "$(find usr -name libweir.so.1)"]]):gmatch("(%S+) T ") do exported[name] = true end

    expect(exported, declared)
    expect(exported.weir_new, true)
end)

test("the programs in the docs print what the docs say", function()
    local count = 0
    for program, output in t.read(t.root .. "/docs/library.md"):gmatch("```c\n(.-)```%s*```text\n(.-)```") do
        expect(runs_with_pkg_config(t.write("example.c", program), "usr"), output)
        count = count + 1
    end
    expect(count, 2)
end)

test("the .deb names what it needs, and runs the main job", function()
    if not t.installed("dpkg-shlibdeps") then return print("there is no dpkg-shlibdeps") end

    -- Told of a makefile, CPack would first run make in the build that other tests are using.
    t.must([[cpack --config "$WEIR_BUILD/CPackConfig.cmake" -B package -D CPACK_CMAKE_GENERATOR=Ninja]])
    t.has(t.must("dpkg-deb -c package/weir_*.deb"), "usr/bin/weir", "man1/weir.1", "completions/weir", "weir.pc", "lua/5.4/weir.so")

    local depends = t.must("dpkg-deb -f package/weir_*.deb Depends")
    t.has(depends, "libreadline", "libexpat", "libutf8proc", "libarchive", "liblua5.4", "libjansson")
    t.lacks(depends, "libigraph")
    expect(depends:find("libisal") ~= nil, has_isal, "it depends on ISA-L")

    t.must("dpkg-deb -x package/weir_*.deb unpacked")
    expect(runs_with_pkg_config("main.c", "unpacked"), ROWS)
    t.has(t.must("unpacked/usr/bin/weir towns.graphml.gz match=text -e components"), "2 components, the largest of 3")
end)

test("FetchContent builds the library alone from a git URL, and it runs the main job", function()
    t.must([[mkdir checkout && cd "$WEIR_ROOT" && cp -R CMakeLists.txt src lua samples "$OLDPWD/checkout"]])
    t.must("cd checkout && git init -q && git add . && git -c user.name=test -c user.email=test commit -qm copy")

    local fetching = "include(FetchContent)\nFetchContent_Declare(weir GIT_REPOSITORY ${URL} GIT_TAG HEAD)\nFetchContent_MakeAvailable(weir)"
    expect(runs_with_cmake("fetched", fetching, '-DURL="file://$PWD/checkout" -DCMAKE_C_FLAGS=-DNDEBUG'), ROWS)
    expect(t.must("readelf -d fetched/build/_deps/weir-build/libweir.so"):find("libisal") ~= nil, select(3, t.shell("pkg-config --exists libisal")) == 0)
    expect(t.must("find fetched/build -name weir -type f"), "")
end)

-- The other tests run with assertions on and with ISA-L, and a user's build may have neither.
test("without assertions or ISA-L the program gives the released answers", function()
    t.must("cmake fetched/build -DWEIR_PROGRAM=ON -DWEIR_MPI=OFF -DWEIR_ISAL=OFF && cmake --build fetched/build -j 2 --target weir")
    t.lacks(t.must("readelf -d fetched/build/_deps/weir-build/weir"), "libisal")
    t.must([[mkdir released && cd released && WEIR=$OLDPWD/fetched/build/_deps/weir-build/weir && weir "$WEIR_ROOT/tests/lua/released_test.lua"]])
end)
