std = "lua54"
max_line_length = 120
files["tests"] = { max_line_length = 160 }
exclude_files = { "tests/fixtures" }
