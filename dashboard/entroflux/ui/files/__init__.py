"""How the page takes files in and gives them out."""
