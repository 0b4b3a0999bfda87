;;; namefirst-program.el --- Find, build and run the server's program  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A package manager clones the repository and builds nothing, so the
;; package builds the server itself.  For a remote project the program runs
;; on the far side.

;;; Code:

(require 'subr-x)

(defvar tramp-ssh-controlmaster-options)
(defvar tramp-use-connection-share)
(defvar tramp-use-ssh-controlmaster-options)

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

(defcustom namefirst-remote-server-command '("namefirst" "--stdio")
  "The program and arguments that start the server on a remote host.
The program is looked for in `tramp-remote-path'."
  :type '(repeat string)
  :risky t)

(defconst namefirst-program--checkout
  ;; Some package managers link to the source, and compile beside the link.
  (let ((source (concat (file-name-sans-extension (or load-file-name buffer-file-name)) ".el")))
    (expand-file-name "../../" (file-name-directory (file-truename source))))
  "The top of the repository, if this package is loaded from a checkout.")

(defconst namefirst-program--bundle
  (expand-file-name "dist/namefirst.cjs" namefirst-program--checkout))

(defconst namefirst-program--builder
  (expand-file-name "scripts/build-server.js" namefirst-program--checkout))

(defvar namefirst-program--state nil
  "What is known of the checkout's build: nil, `checked' or `outdated'.")

;;;; Building

(defun namefirst-program--unbuilt-p ()
  "Return non-nil if there is no server to run, but one can be built."
  (and (not namefirst-server-command)
       (not (file-exists-p namefirst-program--bundle))
       (not (executable-find "namefirst"))
       (file-exists-p namefirst-program--builder)))

(defun namefirst-program--run-builder (buffer sentinel &rest flags)
  "Start the checkout's build script with FLAGS, and return its process.
BUFFER and SENTINEL are as for `make-process'."
  (let ((default-directory namefirst-program--checkout))
    (make-process :name "namefirst build" :command `("node" ,namefirst-program--builder ,@flags)
                  :buffer buffer :sentinel sentinel :connection-type 'pipe :noquery t)))

(defun namefirst-program--build ()
  "Build the server in the checkout, and wait for that."
  (unless (file-exists-p namefirst-program--builder)
    (user-error "This copy of namefirst is not in a checkout, so there is nothing to build"))
  (unless (executable-find "node")
    (user-error "Cannot find the program node: install Node.js"))
  (let ((buffer (get-buffer-create "*namefirst build*")))
    (with-current-buffer buffer (erase-buffer))
    (message "Building the namefirst server...")
    (let ((process (namefirst-program--run-builder buffer #'ignore)))
      (unwind-protect (while (or (accept-process-output process) (process-live-p process)))
        (when (process-live-p process) (interrupt-process process)))
      (unless (zerop (process-exit-status process))
        (display-buffer buffer)
        (user-error "The namefirst server was not built; the buffer %s says why" buffer)))
    (quit-windows-on buffer)
    (kill-buffer buffer)
    (setq namefirst-program--state 'checked)
    (message "Building the namefirst server...done")))

(defun namefirst-program--notice ()
  "Return what the user should be told about the build, if anything."
  (and (eq namefirst-program--state 'outdated)
       "The server is older than its source: run M-x namefirst-build"))

(defun namefirst-program--check ()
  "Find out in the background, once, whether the checkout's build is outdated."
  (when (and (not namefirst-program--state) (file-exists-p namefirst-program--builder))
    (setq namefirst-program--state 'checked)
    (namefirst-program--run-builder
     nil
     (lambda (process _change)
       (when (and (eq (process-status process) 'exit) (= (process-exit-status process) 1))
         (setq namefirst-program--state 'outdated)
         (message "namefirst: %s" (namefirst-program--notice))))
     "--check")))

;;;; Running

(defun namefirst-program--remote-lack (directory)
  "Return how to get the server, if the host of the remote DIRECTORY lacks it."
  (let ((default-directory directory)
        (program (car namefirst-remote-server-command)))
    (unless (if (file-name-absolute-p program)
                (file-executable-p (concat (file-remote-p directory) program))
              (executable-find program t))
      (format "No %s on %s: run \"npm install --global .\" in a checkout there"
              program (file-remote-p directory 'host)))))

(defun namefirst--command-line ()
  "Return the program and arguments of the local server, or say what is missing."
  (when (namefirst-program--unbuilt-p)
    (user-error "The namefirst server is not built yet: run M-x namefirst-build"))
  (let ((command (cond (namefirst-server-command)
                       ((file-exists-p namefirst-program--bundle)
                        (list "node" namefirst-program--bundle "--stdio"))
                       (t (list "namefirst" "--stdio")))))
    (unless (executable-find (car command))
      (user-error "Cannot find the program %s: %s, or set `namefirst-server-command'"
                  (car command)
                  (if (equal (car command) "node")
                      "install Node.js"
                    "run \"npm install --global .\" in a checkout of namefirst")))
    command))

(defun namefirst-program--spawner (name root)
  "Return a function to start the server of ROOT as a process called NAME.
Signal an error that says what to do if there is no such program."
  (if (and root (file-remote-p root))
      (if-let* ((lack (namefirst-program--remote-lack root)))
          (user-error "%s" lack)
        (lambda () (namefirst-program--spawn-remote name root)))
    (let ((command (namefirst--command-line)))
      (when (member namefirst-program--bundle command) (namefirst-program--check))
      (lambda ()
        (let ((default-directory temporary-file-directory)
              (process-adaptive-read-buffering nil))
          (make-process :name name :command command :noquery t
                        :connection-type 'pipe :coding 'utf-8-emacs-unix
                        ;; jsonrpc.el expects a buffer of just this name.
                        :stderr (get-buffer-create (format "*%s stderr*" name))))))))

(defun namefirst-program--spawn-remote (name root)
  "Start the server on the host of ROOT, as a process called NAME."
  (let* ((default-directory root)
         ;; Heavy traffic on a shared ssh connection can lock TRAMP up.
         (tramp-use-connection-share 'suppress)
         (tramp-use-ssh-controlmaster-options 'suppress)
         (tramp-ssh-controlmaster-options "-o ControlMaster=no -o ControlPath=none")
         ;; The process gets a terminal, which would echo, cut long lines and
         ;; mix errors into the output.  Nothing is sent before it is raw.
         (script "stty raw -echo 2>/dev/null; echo \"namefirst\" starts; exec \"$@\" 2>/dev/null")
         (output "")
         (process (make-process :name name :file-handler t :noquery t :connection-type 'pipe
                                :command `("sh" "-c" ,script "sh" ,@namefirst-remote-server-command)
                                :coding 'utf-8-emacs-unix))
         (started (lambda () (string-search "namefirst starts" output))))
    (unless process (user-error "TRAMP cannot run a program in %s" root))
    (set-process-coding-system process 'utf-8-emacs-unix 'utf-8-emacs-unix)
    (set-process-filter process (lambda (_process text) (setq output (concat output text))))
    (unwind-protect
        (while (and (process-live-p process) (not (funcall started)))
          (accept-process-output process 0.1 nil t))
      (unless (funcall started) (delete-process process)))
    process))

(provide 'namefirst-program)
;;; namefirst-program.el ends here
