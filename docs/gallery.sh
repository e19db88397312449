#!/bin/bash
# Runs the example decks and draws the pictures of gallery.md. With names, only those.
set -euo pipefail
cd "$(dirname "$0")/.."
export PYTHONPATH=$PWD/postprocess
fizeau=${FIZEAU:-build/bin/fizeau}
python=${PYTHON:-/usr/bin/python3}
wanted=" $* "

picture() {
  local name=$1 command=$2 file=docs/images/gallery/$1.png
  shift 2
  [[ $wanted == "  " || $wanted == *" $name "* ]] || return 0
  "$fizeau" "input/$name.ini" --output "out/gallery/$name" --overwrite >/dev/null
  "$python" -m fizeau "$command" "out/gallery/$name" "$@" -o "$file"
  # A palette keeps the pictures small in the repository.
  "$python" -c 'import sys; from PIL import Image
picture = Image.open(sys.argv[1]).convert("RGB")
picture.thumbnail((640, 480), Image.LANCZOS)
picture.quantize(128).save(sys.argv[1], optimize=True)' "$file"
}

mkdir -p docs/images/gallery
picture moving_interface spacetime
picture tabulated_motion spacetime
picture superluminal_front spacetime
picture moving_stack spacetime
picture vibrating_mirror sidebands --modulation 0.1 --from 20
picture moving_disc snapshot -t 11
picture rotating_prism snapshot -t 18
picture growing_flower snapshot
picture moving_sphere snapshot -t 5
picture time_switch spacetime
picture time_crystal energy
picture travelling_grating omega-k --kmax 8 --omega-max 7
picture fizeau_drag snapshot
picture plasma_front spacetime
picture gold_film spectrum
picture absorbing_film spectrum
picture moving_dipole snapshot
picture bloch_grating snapshot
picture ring_resonator snapshot
picture cylinder_far_field farfield --log
