#!/bin/sh
[ "s $(cat "$1")" = "$(cat "$2")" ]
