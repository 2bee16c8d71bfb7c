"""The menus, and the forms that they open."""
