;;; namefirst-files.el --- Create, rename, copy and delete  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server changes the disk, and refuses what would lose a file or
;; leave the project.  This asks the questions, and keeps buffers in step.

;;; Code:

(require 'dired)
(require 'namefirst-server)

(defvar icomplete-mode)
(defvar vertico-preselect)

(defcustom namefirst-trash 'auto
  "Whether the picker deletes to the trash.
With `auto', it does as `delete-by-moving-to-trash' says."
  :type '(choice (const :tag "As delete-by-moving-to-trash says" auto)
                 (const :tag "Always" t)
                 (const :tag "Never" nil))
  :group 'namefirst)

(defun namefirst-files--name (root file)
  "Return the path of FILE from ROOT, fit for a prompt."
  (namefirst--printable (string-remove-prefix root file)))

(defun namefirst-files--confirm (question root file)
  "Ask QUESTION, whose \"%s\" is FILE below ROOT, and signal an error on a no."
  (unless (yes-or-no-p (format question
                               (concat (namefirst-files--name root file)
                                       (and (eq (file-attribute-type (file-attributes file)) t)
                                            " and all in it"))))
    (user-error "Nothing was changed")))

(defun namefirst-files--create (root path directory)
  "Create PATH below ROOT with its parents, unless it exists, and return its name.
It is a directory if DIRECTORY is non-nil or it ends with a slash."
  (when (string-blank-p path) (user-error "Type the path of the new file first"))
  (let ((file (directory-file-name (namefirst--below root path))))
    (unless (file-exists-p file)
      (namefirst-files--change root "create"
                               (list :uri (namefirst--uri file)
                                     :kind (if (or directory (directory-name-p path))
                                               "directory"
                                             "file"))))
    file))

(defun namefirst-files--table (root)
  "Return a completion table of the paths below ROOT, a directory at a time.
Emacs's own would take the \"$\" and \"~\" in a name for syntax."
  (lambda (path predicate action)
    (let ((parent (or (file-name-directory path) "")))
      (if (eq action 'metadata)
          '(metadata (category . namefirst-path))
        (completion-table-with-context
         parent
         (seq-difference (ignore-errors
                           ;; A key that cut TRAMP short would garble its next answer.
                           (let ((throw-on-input nil))
                             (file-name-all-completions "" (namefirst--below root parent))))
                         '("./" "../"))
         (substring path (length parent)) predicate action)))))

(defun namefirst-files--read-path (prompt root initial)
  "Read a path from ROOT at PROMPT, starting with INITIAL.
It is a new name, so RET takes the input and never a file like it."
  (let ((completing-read-function #'completing-read-default)
        (completion-in-region-function #'completion--in-region)
        (icomplete-mode nil)
        (vertico-preselect 'prompt))
    (minibuffer-with-setup-hook
        (:append (lambda ()
                   (use-local-map (make-composed-keymap nil (current-local-map)))
                   (dolist (key '(" " "?")) (local-set-key key #'self-insert-command))))
      (completing-read prompt (namefirst-files--table root) nil nil initial))))

(defun namefirst-files--read-target (verb root file)
  "Ask where below ROOT to put FILE, with VERB to open the prompt.
As in a shell, a directory stands for the same name inside it."
  (let* ((path (namefirst-files--read-path
                (format "%s %s to: " verb (namefirst-files--name root file))
                root (string-remove-prefix root file)))
         (target (namefirst--below root path)))
    (unless (equal (file-remote-p target) (file-remote-p root))
      (user-error "%s is outside the project" (namefirst--printable target)))
    (if (or (directory-name-p path)
            (and (file-directory-p target) (not (file-equal-p target file))))
        (namefirst--below target (file-name-nondirectory file))
      target)))

(defun namefirst-files--transfer-arguments (root file target)
  "Return the server's arguments to bring FILE to TARGET below ROOT.
Ask first if that overwrites something."
  (let ((overwrite (and (file-attributes target) (not (file-equal-p target file)))))
    (when overwrite (namefirst-files--confirm "Overwrite %s?  This is final. " root target))
    (list :from (namefirst--uri file) :to (namefirst--uri target)
          :overwrite (if overwrite t :json-false) :recursive t)))

(defun namefirst-files--change (root command arguments)
  "Have the server of ROOT change the disk by COMMAND, with ARGUMENTS."
  (unwind-protect (namefirst--execute root command arguments)
    ;; TRAMP would go on believing what it saw before.
    (when (file-remote-p root) (dired-uncache root))))

(defun namefirst-files--real-name (file)
  "Return the name of FILE with the links among its parents resolved."
  (concat (file-truename (file-name-directory file)) (file-name-nondirectory file)))

(defun namefirst-files--buffers (file)
  "Return (BUFFER . REST) for each buffer that visits FILE or a file below it.
REST is what the name of the buffer's file adds to FILE."
  (cl-loop with real = (namefirst-files--real-name file)
           for buffer in (buffer-list)
           for name = (buffer-local-value 'buffer-file-name buffer)
           for rest = (and name (equal (file-remote-p name) (file-remote-p file))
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

(defun namefirst-files--copy (root file &optional _position)
  "Copy FILE below ROOT, as it is on disk."
  (let* ((target (namefirst-files--read-target "Copy" root file))
         (arguments (namefirst-files--transfer-arguments root file target)))
    (namefirst-files--change root "copy" arguments)
    (namefirst-files--kill-saved-buffers target)
    (message "Copied to %s" (namefirst-files--name root target))))

(defun namefirst-files--trash (root file)
  "Move FILE below ROOT to the trash, and return nil if there is none for it."
  (namefirst-files--confirm "Move %s to the trash? " root file)
  (condition-case failure
      (progn (namefirst-files--change root "delete"
                                      (list :uri (namefirst--uri file) :recursive t :trash t))
             t)
    (user-error (unless (equal (get-text-property 0 'namefirst-reason (cadr failure)) "noTrash")
                  (signal (car failure) (cdr failure))))))

(defun namefirst-files--delete (root file &optional _position)
  "Delete FILE below ROOT after a confirmation.  Unsaved buffers stay."
  (let* ((wanted (if (eq namefirst-trash 'auto) delete-by-moving-to-trash namefirst-trash))
         ;; A server from before this command would ignore `trash', and delete for good.
         (trashed (and wanted (namefirst--has-command-p root "complete")
                       (namefirst-files--trash root file))))
    (unless trashed
      (namefirst-files--confirm (concat (and wanted "No trash can take it.  ")
                                        "Delete %s?  This is final. ")
                                root file)
      (namefirst-files--change root "delete" (list :uri (namefirst--uri file) :recursive t)))
    (namefirst-files--kill-saved-buffers file)
    (message (if trashed "Moved %s to the trash" "Deleted %s") (namefirst-files--name root file))))

(provide 'namefirst-files)
;;; namefirst-files.el ends here
