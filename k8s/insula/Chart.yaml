apiVersion: v2
name: insula
description: A Matrix homeserver for hosts
version: 0.1.0
appVersion: 0.1.0
# For the sleep action in preStop.
kubeVersion: ">=1.30.0-0"
