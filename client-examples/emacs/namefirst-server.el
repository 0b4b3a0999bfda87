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

(defgroup namefirst nil
  "Find the files of a project name first."
  :group 'files
  :prefix "namefirst-")

(defcustom namefirst-server-command nil
  "The program and arguments that start the server.
With nil, use the server built in the checkout that holds this
package, or else the program \"namefirst\"."
  :type '(choice (const :tag "Automatic" nil) (repeat string))
  :risky t)

(defcustom namefirst-separator ".."
  "What joins a name to its parents, as in \".gitignore..promise\"."
  :type 'string)

(defcustom namefirst-reverse t
  "Whether a label starts with the name.
With nil, it reads \"promise/.gitignore\"."
  :type 'boolean)

(defcustom namefirst-settings nil
  "Further settings of the server, as a property list.
Write arrays as vectors and false as `:json-false', for example
\(:exclude [\"vendor/\"] :history :json-false)."
  :type '(plist :value-type sexp))

(defconst namefirst--checkout-server
  (expand-file-name "../../dist/namefirst.cjs"
                    (file-name-directory (file-truename (or load-file-name buffer-file-name))))
  "Where the server is built, if this package is loaded from a checkout.")

(defconst namefirst--own-files [".#*" "\\#*#"]
  "Patterns of the lock files and auto-save files that Emacs leaves in a project.")

(cl-defstruct (namefirst--server (:constructor namefirst--server-make)
                                 (:copier nil))
  root connection
  (settings nil :documentation "What the server was last told.")
  (paths nil :documentation "The list that it was last given to filter.")
  (ready nil :documentation "Whether it has answered `initialize'.")
  (outbox nil :documentation "Functions that send once it is ready, last first.")
  (waiting nil :documentation "Cells with the callbacks of unanswered requests."))

(defvar namefirst--servers nil
  "The servers that are running.")

(defvar namefirst--start-failed nil
  "Whether the last server could not be started.")

;;;; Starting and stopping

(defun namefirst--running-server (root)
  "Return the running server of the directory ROOT, or any if ROOT is nil."
  (cl-find-if (lambda (server)
                (and (or (not root) (equal root (namefirst--server-root server)))
                     (jsonrpc-running-p (namefirst--server-connection server))))
              namefirst--servers))

(defun namefirst--server (root)
  "Return the server of the directory ROOT, started if need be.
With nil for ROOT, return any server.  This never waits for it."
  (let ((server (namefirst--running-server root))
        (settings (namefirst--settings)))
    (cond ((not server) (namefirst--start root settings))
          ((equal settings (namefirst--server-settings server)) server)
          (t (setf (namefirst--server-settings server) settings)
             (namefirst--notify server :workspace/didChangeConfiguration
                                `(:settings (:namefirst ,settings)))
             server))))

(defun namefirst--settings ()
  "Return the server's settings, as the options stand now."
  (let ((settings (copy-tree namefirst-settings t)))
    `(:separator ,namefirst-separator
                 :reverse ,(if namefirst-reverse t :json-false)
                 ,@(plist-put settings :exclude
                              (vconcat namefirst--own-files (plist-get settings :exclude))))))

(defun namefirst--command-line ()
  "Return the program and arguments of the server, or say what is missing."
  (let ((command (cond (namefirst-server-command)
                       ((file-exists-p namefirst--checkout-server)
                        (list "node" namefirst--checkout-server "--stdio"))
                       (t (list "namefirst" "--stdio")))))
    (unless (executable-find (car command))
      (setq namefirst--start-failed t)
      (user-error "Cannot find the program %s: %s, or set `namefirst-server-command'"
                  (car command)
                  (if (equal (car command) "node")
                      "install Node.js"
                    "run \"npm install\" in namefirst's checkout")))
    command))

(defun namefirst--start (root settings)
  "Start a server for ROOT with SETTINGS, and return it."
  (let* ((default-directory temporary-file-directory)
         (command (namefirst--command-line))
         (name (format "namefirst %s" (if root (abbreviate-file-name root) "labels")))
         (server (namefirst--server-make :root root :settings settings))
         (connection
          (apply #'make-instance 'jsonrpc-process-connection
                 :name name
                 :process (lambda () (namefirst--spawn name command))
                 :notification-dispatcher #'namefirst--show-notification
                 ;; Logging each answer would cost more than drawing it.
                 (if (slot-exists-p 'jsonrpc-connection '-events-buffer-config)
                     '(:events-buffer-config (:size 0))
                   '(:events-buffer-scrollback-size 0)))))
    (setf (namefirst--server-connection server) connection)
    (push server namefirst--servers)
    (add-function :around (process-sentinel (jsonrpc--process connection))
                  (apply-partially #'namefirst--sentinel server))
    (namefirst--initialize server)
    server))

(defun namefirst--spawn (name command)
  "Run COMMAND as a process called NAME."
  (let ((process-adaptive-read-buffering nil))
    (make-process :name name :command command :noquery t
                  :connection-type 'pipe :coding 'utf-8-emacs-unix
                  ;; jsonrpc.el expects a buffer of just this name.
                  :stderr (get-buffer-create (format "*%s stderr*" name)))))

(defun namefirst--initialize (server)
  "Greet SERVER, and send what has been waiting once it answers."
  (let ((connection (namefirst--server-connection server))
        (root (namefirst--server-root server)))
    (jsonrpc-async-request
     connection :initialize
     `(:processId ,(emacs-pid)
                  :clientInfo (:name "namefirst.el")
                  :rootUri ,(and root (namefirst--uri (directory-file-name root)))
                  :capabilities ,(make-hash-table)
                  :initializationOptions (:namefirst ,(namefirst--server-settings server)))
     :timeout nil
     :success-fn (lambda (_result)
                   (setq namefirst--start-failed nil)
                   (setf (namefirst--server-ready server) t)
                   (namefirst--notify server :initialized (make-hash-table))
                   (mapc #'funcall (reverse (namefirst--server-outbox server)))
                   (setf (namefirst--server-outbox server) nil))
     :error-fn (lambda (_error) (delete-process (jsonrpc--process connection))))))

(defun namefirst--show-notification (_connection method params)
  "Show the server's message in PARAMS, if METHOD asks for that."
  (when (eq method 'window/showMessage)
    (message "%s" (namefirst--printable (plist-get params :message)))))

(defun namefirst--sentinel (server jsonrpc-sentinel process change)
  "Report once that the PROCESS of SERVER has ended.
CHANGE says how.  JSONRPC-SENTINEL cleans up, and is kept from
reporting the same."
  (let ((inhibit-message t) (message-log-max nil))
    (funcall jsonrpc-sentinel process change))
  (when (and (not (process-live-p process)) (memq server namefirst--servers))
    (setq namefirst--servers (delq server namefirst--servers)
          namefirst--start-failed (not (namefirst--server-ready server)))
    (let ((failure
           (format-message
            "The namefirst server stopped (%s); %s.  Its output is in the buffer %s"
            (string-trim change)
            (if namefirst--start-failed
                (format-message "check `namefirst-server-command' and try again")
              "the next use starts it again")
            (jsonrpc-events-buffer (namefirst--server-connection server)))))
      (if-let* ((waiting (namefirst--server-waiting server)))
          (dolist (cell waiting) (funcall (car cell) nil failure))
        (message "%s" failure)))))

;;;###autoload
(defun namefirst-stop ()
  "Stop every namefirst server.  They start again when they are needed."
  (interactive)
  (while namefirst--servers
    (let ((server (pop namefirst--servers)))
      (jsonrpc-shutdown (namefirst--server-connection server) t)
      (kill-buffer (jsonrpc-events-buffer (namefirst--server-connection server))))))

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
CALLBACK gets the result and nil, or nil and the message of a failure."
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
                      (funcall finish nil (namefirst--printable
                                           (plist-get failure :message)))))))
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
    (when (cdr answer) (user-error "%s" (cdr answer)))
    (car answer)))

(defun namefirst--execute (root command argument &optional callback)
  "Run the COMMAND of the server of ROOT on the property list ARGUMENT.
Return its result, or with CALLBACK, do as `namefirst--request'."
  (let ((server (namefirst--server root))
        (params `(:command ,(concat "namefirst." command) :arguments [,argument])))
    (if callback
        (namefirst--request server :workspace/executeCommand params callback)
      (namefirst--call server :workspace/executeCommand params))))

(provide 'namefirst-server)
;;; namefirst-server.el ends here
