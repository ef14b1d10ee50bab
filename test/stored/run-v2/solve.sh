#!/bin/sh
# Solves only the instance that it is meant for, or any if it is meant for "any".
sleep "$3"
[ "$1" = any ] || [ "$1" = "$(cat "$2")" ] || sleep 60
echo "s $(cat "$2")"
exit 10
