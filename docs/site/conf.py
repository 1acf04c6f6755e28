"""Sphinx's settings, for the pages that pages.py has written."""

project = "padi"
html_title = "padi"
html_theme = "furo"
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a page opened from file:// may not fetch another

extensions = ["myst_parser", "breathe"]
myst_heading_anchors = 6  # the anchors that GitHub gives to headings
highlight_language = "text"
toc_object_entries_show_parents = "hide"

breathe_projects = {"padi": "../../build/site-sources/xml"}
breathe_default_project = "padi"
breathe_default_members = ("members",)
breathe_domain_by_extension = {"hpp": "cpp"}
breathe_show_include = False
