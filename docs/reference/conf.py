project = "upconcave"
extensions = ["sphinx.ext.autodoc", "sphinx.ext.napoleon"]

default_role = "py:obj"  # `name` is a link if it is documented, and otherwise plain code
highlight_language = "none"  # update rules are not Python; examples are still coloured
smartquotes_action = "D"  # leave the quotes of strings straight
add_module_names = False
toc_object_entries_show_parents = "hide"

# Only members with a docstring of their own are shown.
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_inherit_docstrings = False
autodoc_typehints = "none"  # NumPy's ArrayLike alone expands to several lines
napoleon_custom_sections = [("Attributes", "params_style")]

html_title = "upconcave reference"
html_theme_options = {"page_width": "1120px"}
html_static_path = ["static"]
html_show_copyright = html_copy_source = False
