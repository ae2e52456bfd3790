# shellcheck shell=bash
# What systemd-checks and image-checks share. They set the token and the pump's path.

# Takes what is expected in words, and a command that must succeed within three minutes.
expect() {
  local deadline=$((SECONDS + 180))
  until "${@:2}" >/dev/null 2>&1; do
    if [ $SECONDS -gt $deadline ]; then
      echo "FAILED: $1"
      exit 1
    fi
    sleep 0.5
  done
  echo "ok: $1"
}
api() { curl -fsS -X "$1" -H "Authorization: Bearer ${token:?}" "http://127.0.0.1:8080/api/v1$2" "${@:3}"; }
send() { api "$1" "$2" -H 'Content-Type: application/json' -d "$3"; }
shows() { api GET "$1" | jq -e "$2"; }

train_the_pump() {
  expect "the API answers" send PUT "${pump:?}" '{}'
  api POST "$pump/history" -H 'Content-Type: text/csv' --data-binary @examples/pump-normal.csv >/dev/null
  expect "a model is trained, and the job takes it" shows "$pump" '.state == "monitoring"'
}
