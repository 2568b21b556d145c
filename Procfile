web: ileos-dashboard --no-browser --behind-proxy --address "${ILEOS_ADDRESS:-0.0.0.0}" --port "$PORT" --workers "${WEB_CONCURRENCY:-2}" --memory "${DYNO_RAM:-0}" --prefix "${ILEOS_PREFIX:-}"
