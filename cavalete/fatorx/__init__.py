"""ADASA's Fator X. The folder is not `fator_x`, which would hide the public function of that name."""
