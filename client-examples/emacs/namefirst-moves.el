;;; namefirst-moves.el --- Rename a file, and the paths that name it  -*- lexical-binding: t; -*-

;; Copyright (C) 2026 the namefirst authors
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The language's servers are asked what a rename breaks, and namefirst
;; finds the rest.  Nothing changes until the user has seen how much would.

;;; Code:

(require 'xref)
(require 'namefirst-edits)
(require 'namefirst-files)
(require 'namefirst-peers)

(declare-function dired-rename-subdir "dired-aux")

(defvar namefirst-moves--done nil
  "The renames that can be undone, the last first, as (ROOT FROM TO EDITED).
EDITED has (FILE HASH . REPLACEMENTS) for each file: see
`namefirst-edits--apply'.")

(defun namefirst-moves--count (count noun)
  "Return COUNT with NOUN, in the plural if need be."
  (format "%d %s%s" count noun (if (= count 1) "" "s")))

(defun namefirst-moves--after (file from to)
  "Return the name that FILE has once FROM is renamed TO."
  (if-let* ((rest (namefirst-files--rest from file))) (concat to rest) file))

(defun namefirst-moves--document (file)
  "Return the current buffer's text as that of FILE, for the server."
  (list :uri (namefirst--uri file) :text (namefirst--text)))

(defun namefirst-moves--unsaved (root)
  "Return the texts below ROOT that the server cannot read from the disk.
Those that it was sent for completion may be stale, and so count too."
  (cl-loop for (buffer . rest) in (namefirst-files--buffers (directory-file-name root))
           when (with-current-buffer buffer
                  (and (or (namefirst-edits--unsaved-p)
                           (bound-and-true-p namefirst-completion--document))
                       (namefirst-moves--document (concat (directory-file-name root) rest))))
           collect it))

;;;; Who names a file

(defun namefirst-moves--xref (file place)
  "Return the server's PLACE in FILE as an item of xref."
  (let ((start (plist-get (plist-get place :range) :start))
        (text (plist-get place :text))
        (reason (plist-get place :reason)))
    (xref-make (concat (namefirst--printable (string-trim text))
                       (and reason (propertize (format "  (%s)" reason) 'face 'shadow)))
               (xref-make-file-location file (1+ (plist-get start :line))
                                        (namefirst--index text (plist-get start :character))))))

;;;###autoload
(defun namefirst-find-references ()
  "List the places in the project that name the current file.
In Dired, that is the file at point."
  (interactive)
  (let* ((file (or (buffer-file-name (buffer-base-buffer))
                   (and (derived-mode-p 'dired-mode) (dired-get-filename nil t))
                   (user-error "This buffer has no file")))
         (root (namefirst--root))
         (fetch (lambda ()
                  (mapcar (lambda (place)
                            (namefirst-moves--xref (namefirst--file root (plist-get place :uri))
                                                   place))
                          (with-temp-message "Searching..."
                            (namefirst--execute
                             root "references"
                             (list :uri (namefirst--uri file)
                                   :unsaved (vconcat (namefirst-moves--unsaved root))))))))
         (items (or (funcall fetch)
                    (user-error "Nothing names %s" (namefirst-files--name root file)))))
    (xref-push-marker-stack)
    (funcall xref-show-xrefs-function
             (lambda () (or (prog1 items (setq items nil)) (funcall fetch)))
             `((window . ,(selected-window))))))

(defun namefirst-moves--show-skipped (root from to places)
  "Show the PLACES below ROOT that were left as they are when FROM went TO."
  (let ((items (mapcar (lambda (place)
                         (namefirst-moves--xref
                          (namefirst-moves--after (namefirst--file root (plist-get place :uri))
                                                  from to)
                          place))
                       places)))
    ;; Not as the user shows references, which may be with a prompt.
    (save-selected-window
      (xref--show-xref-buffer (lambda () items) `((window . ,(selected-window)))))))

;;;; Renaming

(defun namefirst-moves--plan (root from to arguments peers)
  "Return (REWRITES . SKIPPED) for renaming FROM to TO below ROOT.
ARGUMENTS are those of the move.  PEERS have the first say."
  (let* ((theirs (namefirst-edits--merge
                  (cl-loop for (edit . encoding) in (namefirst-peers--will-rename peers from to)
                           append (namefirst-edits--in-utf-16 (namefirst-edits--rewrites root edit)
                                                              encoding))))
         (plan (when (namefirst--has-command-p root "planMove")
                 (with-temp-message "Searching..."
                   (namefirst--execute
                    root "planMove"
                    `(,@arguments :unsaved ,(vconcat (namefirst-moves--unsaved root))
                                  :otherEdits [,(namefirst-edits--workspace-edit theirs)]))))))
    (cons (namefirst-edits--merge
           (append theirs (namefirst-edits--rewrites root (plist-get plan :edit))))
          (append (plist-get plan :skipped) nil))))

(defun namefirst-moves--move (root from to arguments peers)
  "Move FROM to TO below ROOT with the server's ARGUMENTS, and tell PEERS.
Its buffers follow, and keep their edits."
  (let ((buffers (namefirst-files--buffers from)))
    (namefirst-files--change root "move" arguments)
    (when (eq (plist-get arguments :overwrite) t) (namefirst-files--kill-saved-buffers to))
    (pcase-dolist (`(,buffer . ,rest) buffers)
      (with-current-buffer buffer (namefirst-peers--visit-instead (concat to rest))))
    (when (file-directory-p to)
      (require 'dired-aux)
      (dired-rename-subdir from to))
    (namefirst-peers--did-rename peers from to)))

(defun namefirst-moves--edit-each (root rewrites edit)
  "Call EDIT with the file and the rest of each of REWRITES below ROOT.
Return (FILE . RESULT) for each that succeeds, and warn of the others."
  (cl-loop for (file . rest) in rewrites
           when (condition-case failure
                    (cons file (let ((inhibit-message t)) (funcall edit file rest)))
                  (error (lwarn 'namefirst :warning "The paths in %s were not changed: %s"
                                (namefirst-files--name root file) (error-message-string failure))
                         nil))
           collect it))

(defun namefirst-moves--size (rewrites)
  "Return in words how large REWRITES are."
  (format "%s in %s"
          (namefirst-moves--count (cl-loop for (_ . edits) in rewrites sum (length edits)) "place")
          (namefirst-moves--count (length rewrites) "file")))

(defun namefirst-moves--rename-to (root from to)
  "Rename FROM below ROOT as TO, and return what was edited.
See `namefirst-moves--done' for its form."
  (pcase-let* ((arguments (namefirst-files--transfer-arguments root from to))
               (peers (namefirst-peers--at root))
               (`(,rewrites . ,skipped) (namefirst-moves--plan root from to arguments peers))
               (agreed (and rewrites
                            (y-or-n-p (format "Rename, and also update %s (n: only rename)? "
                                              (namefirst-moves--size rewrites))))))
    (namefirst-moves--move root from to arguments peers)
    (let* ((rewrites (and agreed
                         (cl-loop for (file . edits) in rewrites
                                  collect (cons (namefirst-moves--after file from to) edits))))
           (edited (namefirst-moves--edit-each root rewrites #'namefirst-edits--apply))
           (done (seq-filter (lambda (rewrite) (assoc (car rewrite) edited)) rewrites)))
      (when skipped (namefirst-moves--show-skipped root from to skipped))
      (message "Renamed to %s%s%s" (namefirst-files--name root to)
               (if done
                   (format "; updated %s (M-x namefirst-undo-rename)" (namefirst-moves--size done))
                 "")
               (if skipped
                   (format "; %s left for you" (namefirst-moves--count (length skipped) "place"))
                 ""))
      edited)))

(defun namefirst-moves--rename (root file &optional _position)
  "Ask for a new name for FILE below ROOT, and rename it."
  (let* ((target (namefirst-files--read-target "Rename" root file))
         (edited (namefirst-moves--rename-to root file target)))
    (push (list root file target edited) namefirst-moves--done)))

;;;###autoload
(defun namefirst-undo-rename ()
  "Take back the picker's last rename, with the paths that it changed.
If one of those files was edited since, it is a rename in the other
direction, which asks again."
  (interactive)
  (pcase-let ((`(,root ,from ,to ,edited)
               (or (car namefirst-moves--done) (user-error "There is no rename to undo"))))
    (when (and (file-attributes from) (not (file-equal-p from to)))
      (user-error "%s exists again" (namefirst-files--name root from)))
    (if (cl-loop for (file hash . _) in edited
                 always (equal hash (ignore-errors (namefirst-edits--in-file file #'buffer-hash))))
        (progn
          (namefirst-moves--move root to from (namefirst-files--transfer-arguments root to from)
                                 (namefirst-peers--at root))
          (namefirst-moves--edit-each
           root
           (cl-loop for (file _ . replacements) in edited
                    collect (cons (namefirst-moves--after file to from) replacements))
           (lambda (file replacements)
             (namefirst-edits--in-file
              file (lambda () (namefirst-edits--replace file replacements)))))
          (message "Renamed back to %s" (namefirst-files--name root from)))
      (namefirst-moves--rename-to root to from))
    (pop namefirst-moves--done)))

(provide 'namefirst-moves)
;;; namefirst-moves.el ends here
