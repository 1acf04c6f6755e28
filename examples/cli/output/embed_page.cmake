# Puts the report's page, style and scripts together, and writes them as the C++ of page.hpp.
# cmake -DSOURCE=FOLDER -DSCRIPTS=a,b -DOUTPUT=FILE -P embed_page.cmake
cmake_minimum_required(VERSION 3.21)

# The scripts are modules, so that each can be checked alone. Joined in order, they need no imports.
string(REPLACE "," ";" SCRIPTS "${SCRIPTS}")
set(script "")
foreach(name IN LISTS SCRIPTS)
  file(READ "${SOURCE}/${name}.js" text)
  string(REGEX REPLACE "\nimport {[^}]*} from [^;]*;" "" text "\n${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  string(APPEND script "${text}")
endforeach()
file(READ "${SOURCE}/page.html" page)
foreach(name style figures)
  file(READ "${SOURCE}/${name}.css" style)
  string(REPLACE "<link rel=\"stylesheet\" href=\"${name}.css\">" "<style>\n${style}</style>"
         page "${page}")
endforeach()
string(REPLACE " src=\"main.js\">" ">${script}" page "${page}")

string(FIND "${page}" "@DATA@" at)
string(SUBSTRING "${page}" 0 ${at} before)
math(EXPR at "${at} + 6")
string(SUBSTRING "${page}" ${at} -1 after)

# Arrays, because compilers need not take a string literal of more than 65,536 characters.
set(code "#include \"output/page.hpp\"\n")
foreach(part before after)
  string(HEX "${${part}}" bytes)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND code "
std::string_view padi::cli::page_${part}_data() {
    static constexpr char bytes[] = {${bytes}};  // NOLINT(modernize-avoid-c-arrays): sizes itself
    return {bytes, sizeof bytes};
}
")
endforeach()
file(WRITE "${OUTPUT}" "${code}")
