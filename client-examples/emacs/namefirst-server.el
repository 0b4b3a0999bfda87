;;; namefirst-server.el --- One namefirst server for each project  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Starts servers and speaks to them.  The connections are our own, apart
;; from eglot's and lsp-mode's, so a buffer keeps its language's server.

;;; Code:

(require 'cl-lib)
(require 'jsonrpc)
(require 'subr-x)
(require 'namefirst-paths)
(require 'namefirst-program)

(defcustom namefirst-separator ".."
  "What joins a name to its parents, as in \".gitignore..promise\"."
  :type 'string
  :group 'namefirst)

(defcustom namefirst-reverse t
  "Whether a label starts with the name.
With nil, it reads \"promise/.gitignore\"."
  :type 'boolean
  :group 'namefirst)

(defcustom namefirst-settings nil
  "Further settings of the server, as a property list.
Write arrays as vectors and false as `:json-false', for example
\(:exclude [\"vendor/\"] :history :json-false)."
  :type '(plist :value-type sexp)
  :group 'namefirst)

(defcustom namefirst-idle-timeout (* 30 60)
  "Seconds after which a server that has not been used is stopped.
The next use starts it again.  With nil, servers are kept."
  :type '(choice (const :tag "Never" nil) number)
  :group 'namefirst)

(defvar namefirst-trace nil
  "Whether servers started from now on log each message in their events buffer.")

(defconst namefirst--own-files [".#*" "\\#*#"]
  "Patterns of the lock files and auto-save files that Emacs leaves in a project.")

(cl-defstruct (namefirst--server (:constructor namefirst--server-make)
                                 (:copier nil))
  root connection
  (settings nil :documentation "What the server was last told.")
  (paths nil :documentation "The list that it was last given to filter.")
  (idle-timer nil :documentation "Stops it, unless it is used before.")
  (ready nil :documentation "Whether it has answered `initialize'.")
  (commands nil :documentation "The names of those that it has.")
  (outbox nil :documentation "Functions that send once it is ready, last first.")
  (waiting nil :documentation "Cells with the callbacks of unanswered requests."))

(defvar namefirst--servers nil
  "The servers that are running.")

(defvar namefirst--start-failed nil
  "Whether the last server could not be started.")

(defvar namefirst--on-warnings nil
  "The function that takes a connection and its warnings on a document.
Until there is one, servers look for none.")

;;;; Starting and stopping

(defun namefirst--running-server (root)
  "Return the running server of the directory ROOT, or any local one for nil."
  (cl-find-if (lambda (server)
                (let ((own (namefirst--server-root server)))
                  (and (if root (equal root own) (not (and own (file-remote-p own))))
                       (jsonrpc-running-p (namefirst--server-connection server)))))
              namefirst--servers))

(defun namefirst--unasked-root ()
  "Return the current root, if its server may be used though nobody asked for it.
One is started so only in a local project, and not again after a failure."
  (if (file-remote-p default-directory)
      ;; Looking for the project would mean waiting for the host.
      (car (last (sort (cl-loop for server in namefirst--servers
                                for root = (namefirst--server-root server)
                                when (and root (string-prefix-p root default-directory))
                                collect root)
                       #'string<)))
    (let* ((project (namefirst--project))
           (root (or project (namefirst--directory))))
      (and (or (namefirst--running-server root)
               (and project (not namefirst--start-failed)
                    ;; A manifest in "/" would have the whole disk read.
                    (not (string-prefix-p project (expand-file-name "~/")))))
           root))))

(defun namefirst--server (root)
  "Return the server of the directory ROOT, started if need be.
With nil for ROOT, return any local server.  This never waits for it."
  (let* ((settings (namefirst--settings))
         (server (or (namefirst--running-server root) (namefirst--start root settings))))
    (unless (equal settings (namefirst--server-settings server))
      (setf (namefirst--server-settings server) settings)
      (namefirst--notify server :workspace/didChangeConfiguration
                         `(:settings (:namefirst ,settings))))
    (namefirst--stop-when-idle server)
    server))

(defun namefirst--ensure-built (root)
  "Build the server's program, if ROOT needs it and that was never done."
  (when (and (not (and root (file-remote-p root))) (namefirst-program--unbuilt-p))
    (namefirst-program--build)))

(defun namefirst--settings ()
  "Return the server's settings, as the options stand now."
  (let ((settings (copy-tree namefirst-settings t)))
    `(:separator ,namefirst-separator
                 :reverse ,(if namefirst-reverse t :json-false)
                 ,@(unless (or namefirst--on-warnings (plist-member settings :diagnostics))
                     '(:diagnostics :json-false))
                 ,@(plist-put settings :exclude
                              (vconcat namefirst--own-files (plist-get settings :exclude))))))

(defun namefirst--start (root settings)
  "Start a server for ROOT with SETTINGS, and return it."
  (let* ((default-directory temporary-file-directory)
         (name (format "namefirst %s" (if root (abbreviate-file-name root) "labels")))
         (spawn (condition-case failure
                    (namefirst-program--spawner name root)
                  (user-error (setq namefirst--start-failed (not (file-remote-p (or root ""))))
                              (signal (car failure) (cdr failure)))))
         ;; Logging each answer would cost more than drawing it.
         (log-size (unless namefirst-trace 0))
         (server (namefirst--server-make :root root :settings settings))
         (connection
          (apply #'make-instance 'jsonrpc-process-connection
                 :name name
                 :process spawn
                 :notification-dispatcher #'namefirst--show-notification
                 (if (slot-exists-p 'jsonrpc-connection '-events-buffer-config)
                     `(:events-buffer-config (:size ,log-size :format full))
                   `(:events-buffer-scrollback-size ,log-size)))))
    (setf (namefirst--server-connection server) connection)
    (push server namefirst--servers)
    (add-function :around (process-sentinel (jsonrpc--process connection))
                  (apply-partially #'namefirst--sentinel server))
    ;; A program that has ended already may have done so before it had a sentinel.
    (unless (jsonrpc-running-p connection) (run-at-time 0 nil #'namefirst--report-end server))
    (ignore-errors (namefirst--initialize server))
    server))

(defun namefirst--initialize (server)
  "Greet SERVER, and send what has been waiting once it answers."
  (let* ((connection (namefirst--server-connection server))
         (root (namefirst--server-root server))
         (remote (and root (file-remote-p root))))
    (jsonrpc-async-request
     connection :initialize
     `(:processId ,(unless remote (emacs-pid))
                  :clientInfo (:name "namefirst.el")
                  :rootUri ,(and root (namefirst--uri (directory-file-name root)))
                  :capabilities ,(make-hash-table)
                  :initializationOptions (:namefirst ,(namefirst--server-settings server)
                                                     :visitOnOpen :json-false))
     :timeout nil
     :success-fn (lambda (result)
                   (setq namefirst--start-failed nil)
                   (setf (namefirst--server-ready server) t
                         (namefirst--server-commands server)
                         (cl-reduce #'plist-get '(:capabilities :executeCommandProvider :commands)
                                    :initial-value result))
                   (namefirst--notify server :initialized (make-hash-table))
                   (mapc #'funcall (reverse (namefirst--server-outbox server)))
                   (setf (namefirst--server-outbox server) nil))
     :error-fn (lambda (_error) (delete-process (jsonrpc--process connection))))))

(defun namefirst--show-notification (connection method params)
  "Show the message in PARAMS from CONNECTION, if METHOD asks for that."
  (pcase method
    ('window/showMessage (message "%s" (namefirst--printable (plist-get params :message))))
    ('textDocument/publishDiagnostics
     (when namefirst--on-warnings (funcall namefirst--on-warnings connection params)))))

(defun namefirst--sentinel (server jsonrpc-sentinel process change)
  "Report once that the PROCESS of SERVER has ended.
CHANGE says how.  JSONRPC-SENTINEL cleans up, and is kept from
reporting the same."
  (let ((inhibit-message t) (message-log-max nil))
    (funcall jsonrpc-sentinel process change))
  (when (and (not (process-live-p process)) (memq server namefirst--servers))
    (setq namefirst--servers (delq server namefirst--servers))
    (let* ((host (file-remote-p (or (namefirst--server-root server) "") 'host))
           (ready (namefirst--server-ready server))
           (failure
            (format-message
             "The namefirst server stopped (%s); %s.  %s"
             (string-trim change)
             (if ready
                 "the next use starts it again"
               (format-message "check `namefirst-%sserver-command' and try again"
                               (if host "remote-" "")))
             (if host
                 (format "Run it on %s to see its errors" host)
               (format "Its output is in the buffer %s"
                       (jsonrpc-events-buffer (namefirst--server-connection server)))))))
      (unless host (setq namefirst--start-failed (not ready)))
      (if-let* ((waiting (remove '(ignore) (namefirst--server-waiting server))))
          (dolist (cell waiting) (funcall (car cell) nil failure))
        (message "%s" failure)))))

(defun namefirst--report-end (server)
  "Run the sentinel of SERVER, whose process has ended, unless that was done."
  (when (memq server namefirst--servers)
    (let ((process (jsonrpc--process (namefirst--server-connection server))))
      (funcall (process-sentinel process) process
               (format "exited abnormally with code %d" (process-exit-status process))))))

(defun namefirst--stop (server)
  "Stop SERVER without a word, and leave no buffer of it."
  (when (memq server namefirst--servers)
    (setq namefirst--servers (delq server namefirst--servers))
    (let* ((connection (namefirst--server-connection server))
           (process (jsonrpc--process connection)))
      ;; `jsonrpc-shutdown' would wait for ever for a sentinel that came too late.
      (delete-process process)
      (dolist (buffer (list (process-buffer process) (jsonrpc-stderr-buffer connection)
                            (jsonrpc-events-buffer connection)))
        (when (buffer-live-p buffer) (kill-buffer buffer))))
    (dolist (cell (namefirst--server-waiting server))
      (funcall (car cell) nil "The namefirst server was stopped"))))

(defun namefirst--stop-when-idle (server)
  "Stop SERVER after `namefirst-idle-timeout', counted from now."
  (when-let* ((timer (namefirst--server-idle-timer server))) (cancel-timer timer))
  (setf (namefirst--server-idle-timer server)
        (and namefirst-idle-timeout
             (run-at-time namefirst-idle-timeout nil
                          (lambda ()
                            (if (and (memq server namefirst--servers)
                                     (namefirst--server-waiting server))
                                (namefirst--stop-when-idle server)
                              (namefirst--stop server)))))))

;;;###autoload
(defun namefirst-stop ()
  "Stop every namefirst server.  They start again when they are needed."
  (interactive)
  (mapc #'namefirst--stop (copy-sequence namefirst--servers))
  nil)

;;;###autoload
(defun namefirst-build ()
  "Build the server in the checkout of this package.
This needs Node.js, and fetches the server's few packages with npm."
  (interactive)
  (namefirst-program--build)
  (setq namefirst--start-failed nil)
  (namefirst-stop)
  (message "The namefirst server is built"))

;;;; Messages

(defun namefirst--when-ready (server send on-failure)
  "Call SEND with the connection of SERVER, as soon as that is ready.
ON-FAILURE gets the message of an error in sending."
  (let* ((connection (namefirst--server-connection server))
         (attempt (lambda ()
                    (condition-case failure
                        (funcall send connection)
                      ;; The sentinel reports a server that has died.
                      (error (when (and (jsonrpc-running-p connection)
                                        (not (eq (car failure) 'file-error)))
                               (funcall on-failure (error-message-string failure))))))))
    (if (namefirst--server-ready server)
        (funcall attempt)
      (push attempt (namefirst--server-outbox server)))))

(defun namefirst--notify (server method params)
  "Send SERVER the notification METHOD with PARAMS."
  (namefirst--when-ready
   server (lambda (connection) (jsonrpc-notify connection method params))
   (apply-partially #'message "%s")))

(defun namefirst--request (server method params callback)
  "Send SERVER the request METHOD with PARAMS, and return at once.
CALLBACK gets the result and nil, or nil and the message of a failure.
The message of a refusal has the property `namefirst-reason'."
  (let* ((cell (list callback))
         (finish (lambda (result failure)
                   (cl-callf2 delq cell (namefirst--server-waiting server))
                   (funcall callback result failure))))
    (push cell (namefirst--server-waiting server))
    (namefirst--when-ready
     server
     (lambda (connection)
       (jsonrpc-async-request
        connection method params
        :timeout nil
        :success-fn (lambda (result) (funcall finish result nil))
        :error-fn (lambda (failure)
                    (when (jsonrpc-running-p connection)
                      (funcall finish nil
                               (propertize (namefirst--printable (plist-get failure :message))
                                           'namefirst-reason
                                           (plist-get (plist-get failure :data) :reason)))))))
     (apply-partially finish nil))))

(defun namefirst--wait (done-p &optional interruptible)
  "Wait for DONE-P to return non-nil or, if INTERRUPTIBLE, for a key."
  (let ((read-process-output-max (* 1024 1024)))
    (while (not (or (funcall done-p) (and interruptible (input-pending-p))))
      (accept-process-output nil 0.01))))

(defun namefirst--call (server method params &optional interruptible)
  "Return the answer of SERVER to METHOD with PARAMS, or signal its failure.
If INTERRUPTIBLE, return nil as soon as a key is pressed."
  (let (answer)
    (namefirst--request server method params
                        (lambda (result failure) (setq answer (cons result failure))))
    (namefirst--wait (lambda () answer) interruptible)
    (when (cdr answer) (signal 'user-error (list (cdr answer))))
    (car answer)))

(defun namefirst--has-command-p (root command)
  "Return non-nil if the server of ROOT has COMMAND.
One on a remote host, or on the path, may be older than this package."
  (let ((server (namefirst--server root)))
    (namefirst--wait (lambda () (or (namefirst--server-ready server)
                                    (not (memq server namefirst--servers)))))
    (seq-contains-p (namefirst--server-commands server) (concat "namefirst." command))))

(defun namefirst--execute (root command argument &optional callback)
  "Run the COMMAND of the server of ROOT on the property list ARGUMENT.
Return its result, or with CALLBACK, do as `namefirst--request'."
  (unless callback (namefirst--ensure-built root))
  (let ((server (namefirst--server root))
        (params `(:command ,(concat "namefirst." command) :arguments [,argument])))
    (if callback
        (namefirst--request server :workspace/executeCommand params callback)
      (namefirst--call server :workspace/executeCommand params))))

(provide 'namefirst-server)
;;; namefirst-server.el ends here
