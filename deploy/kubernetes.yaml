# The nodes of rig.yaml. Apply them through kustomization.yaml, which makes the rig's ConfigMap.
# The services are headless, since a bus frame must come from the address that its station's name resolves to.
# They publish pods that are not ready, since a host is ready only when it has found the others.
# No node has a CPU limit: throttling would show as delay.
apiVersion: v1
kind: Service
metadata: {name: evc, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: evc}
  ports:
    - {name: bus, port: 47002, protocol: UDP}
    - {name: power, port: 47003, protocol: TCP}
    - {name: tiu1, port: 47004, protocol: TCP}
    - {name: tiu2, port: 47005, protocol: TCP}
    - {name: tiu4, port: 47006, protocol: TCP}
    - {name: odometry, port: 47007, protocol: TCP}
    - {name: juridical, port: 47008, protocol: TCP}
    - {name: balise, port: 47009, protocol: UDP}
    - {name: dmi, port: 47010, protocol: TCP}
    - {name: metrics, port: 9464, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: evc, labels: {app: etcs-emu}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: etcs-emu, node: evc}}
  template:
    metadata: {labels: {app: etcs-emu, node: evc}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, evc, --metrics, "0.0.0.0:9464", --out, out/evc]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: lzb, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: lzb}
  ports:
    - {name: bus, port: 47079, protocol: UDP}
    - {name: metrics, port: 9464, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: lzb, labels: {app: etcs-emu}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: etcs-emu, node: lzb}}
  template:
    metadata: {labels: {app: etcs-emu, node: lzb}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, lzb, --metrics, "0.0.0.0:9464", --out, out/lzb]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: asfa, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: asfa}
  ports:
    - {name: bus, port: 47070, protocol: UDP}
    - {name: metrics, port: 9464, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: asfa, labels: {app: etcs-emu}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: etcs-emu, node: asfa}}
  template:
    metadata: {labels: {app: etcs-emu, node: asfa}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, asfa, --metrics, "0.0.0.0:9464", --out, out/asfa]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: train, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: train}
  ports:
    - {name: position, port: 47020, protocol: TCP}
    - {name: metrics, port: 9464, protocol: TCP}
---
# A Job, since it ends with its journey and has the journey's exit status.
apiVersion: batch/v1
kind: Job
metadata: {name: train, labels: {app: etcs-emu}}
spec:
  backoffLimit: 0
  template:
    metadata: {labels: {app: etcs-emu, node: train}}
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, train, --metrics, "0.0.0.0:9464", --out, out/train]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: balises, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: balises}
  ports:
    - {name: metrics, port: 9464, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: balises, labels: {app: etcs-emu}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: etcs-emu, node: balises}}
  template:
    metadata: {labels: {app: etcs-emu, node: balises}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, balises, --metrics, "0.0.0.0:9464", --out, out/balises]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: rbc, labels: {app: etcs-emu}}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: etcs-emu, node: rbc}
  ports:
    - {name: radio, port: 47030, protocol: TCP}
    - {name: metrics, port: 9464, protocol: TCP}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: rbc, labels: {app: etcs-emu}}
spec:
  replicas: 1
  strategy: {type: Recreate}
  selector: {matchLabels: {app: etcs-emu, node: rbc}}
  template:
    metadata: {labels: {app: etcs-emu, node: rbc}}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, runAsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: node
          image: etcs-emu
          args: [run, rig.yaml, --only, rbc, --metrics, "0.0.0.0:9464", --out, out/rbc]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          resources: {requests: {cpu: 100m, memory: 128Mi}}
          startupProbe: {httpGet: {path: /healthz, port: 9464}, periodSeconds: 2, failureThreshold: 30}
          livenessProbe: {httpGet: {path: /healthz, port: 9464}, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: 9464}, periodSeconds: 2}
          volumeMounts:
            - {name: rig, mountPath: /data/rig.yaml, subPath: rig.yaml, readOnly: true}
            - {name: out, mountPath: /data/out}
      volumes:
        - {name: rig, configMap: {name: etcs-rig}}
        - {name: out, emptyDir: {}}
