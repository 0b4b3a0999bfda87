;;; namefirst-files.el --- Create, rename, copy and delete  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server changes the disk, and refuses what would lose a file or
;; leave the project.  This asks the questions, and keeps buffers in step.

;;; Code:

(require 'namefirst-server)

(declare-function dired-rename-subdir "dired-aux")

(defun namefirst-files--name (root file)
  "Return the path of FILE from ROOT, fit for a prompt."
  (namefirst--printable (string-remove-prefix root file)))

(defun namefirst-files--confirm (verb root file)
  "Ask whether to VERB the FILE below ROOT, and signal an error if not."
  (unless (yes-or-no-p (format "%s %s%s? " verb (namefirst-files--name root file)
                               (if (eq (file-attribute-type (file-attributes file)) t)
                                   " and all in it"
                                 "")))
    (user-error "Nothing was changed")))

(defun namefirst-files--create (root path directory)
  "Create PATH below ROOT with its parents, unless it exists, and return its name.
It is a directory if DIRECTORY is non-nil or it ends with a slash."
  (when (string-blank-p path) (user-error "Type the path of the new file first"))
  (let ((file (directory-file-name (namefirst--below root path))))
    (unless (file-exists-p file)
      (namefirst--execute root "create"
                          (list :uri (namefirst--uri file)
                                :kind (if (or directory (directory-name-p path))
                                          "directory"
                                        "file"))))
    file))

(defun namefirst-files--read-target (verb root file)
  "Ask where below ROOT to put FILE, with VERB to open the prompt.
As in a shell, a directory stands for the same name inside it."
  ;; `read-file-name' would take the "$" and "~" in a name for syntax.
  (let* ((path (read-string (format "%s %s to: " verb (namefirst-files--name root file))
                            (string-remove-prefix root file)))
         (target (namefirst--below root path)))
    (if (or (directory-name-p path)
            (and (file-directory-p target) (not (file-equal-p target file))))
        (namefirst--below target (file-name-nondirectory file))
      target)))

(defun namefirst-files--transfer (command verb root file)
  "Run the server's COMMAND on FILE below ROOT, and return where it went.
VERB starts the prompt for that place."
  (let* ((target (namefirst-files--read-target verb root file))
         (overwrite (and (file-attributes target) (not (file-equal-p target file)))))
    (when overwrite (namefirst-files--confirm "Overwrite" root target))
    (namefirst--execute root command
                        (list :from (namefirst--uri file) :to (namefirst--uri target)
                              :overwrite (if overwrite t :json-false) :recursive t))
    (when overwrite (namefirst-files--kill-saved-buffers target))
    target))

(defun namefirst-files--real-name (file)
  "Return the name of FILE with the links among its parents resolved."
  (concat (file-truename (file-name-directory file)) (file-name-nondirectory file)))

(defun namefirst-files--buffers (file)
  "Return (BUFFER . REST) for each buffer that visits FILE or a file below it.
REST is what the name of the buffer's file adds to FILE."
  (cl-loop with real = (namefirst-files--real-name file)
           for buffer in (buffer-list)
           for name = (buffer-local-value 'buffer-file-name buffer)
           for rest = (and name (not (file-remote-p name))
                           (or (namefirst-files--rest file name)
                               (namefirst-files--rest real (namefirst-files--real-name name))))
           when rest collect (cons buffer rest)))

(defun namefirst-files--rest (file name)
  "Return the rest of NAME after FILE, if it is FILE or lies below it."
  (and (string-prefix-p (concat file "/") (concat name "/"))
       (substring name (length file))))

(defun namefirst-files--kill-saved-buffers (file)
  "Kill the buffers at or below FILE, except those with unsaved edits."
  (pcase-dolist (`(,buffer . ,_) (namefirst-files--buffers file))
    (unless (buffer-modified-p buffer) (kill-buffer buffer))))

(defun namefirst-files--rename (root file &optional _position)
  "Rename FILE below ROOT.  Its buffers follow, and keep their edits."
  (let* ((buffers (namefirst-files--buffers file))
         (target (namefirst-files--transfer "move" "Rename" root file)))
    (pcase-dolist (`(,buffer . ,rest) buffers)
      (with-current-buffer buffer
        (let ((modified (buffer-modified-p)))
          (set-visited-file-name (concat target rest) t t)
          (set-buffer-modified-p modified))))
    (when (and (featurep 'dired) (file-directory-p target))
      (require 'dired-aux)
      (dired-rename-subdir file target))
    (message "Renamed to %s" (namefirst-files--name root target))))

(defun namefirst-files--copy (root file &optional _position)
  "Copy FILE below ROOT, as it is on disk."
  (message "Copied to %s"
           (namefirst-files--name root (namefirst-files--transfer "copy" "Copy" root file))))

(defun namefirst-files--delete (root file &optional _position)
  "Delete FILE below ROOT after a confirmation.  Unsaved buffers stay."
  (namefirst-files--confirm "Delete" root file)
  (namefirst--execute root "delete" (list :uri (namefirst--uri file) :recursive t))
  (namefirst-files--kill-saved-buffers file)
  (message "Deleted %s" (namefirst-files--name root file)))

(provide 'namefirst-files)
;;; namefirst-files.el ends here
