"""Trata Brasil's ranking. The folder is not `ranking`, which would hide the public function of that name."""
